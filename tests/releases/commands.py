"""Seeded commands that between them use every command and option. All end well within their time limits."""

import itertools
import random
from pathlib import Path

SEEDS = Path(__file__).parents[1] / "fuzz" / "seeds"
MODELS = ["link", "link-local", "node", "malicious", "node-local"]
ADVERSARIES = ["none", "drop", "random", "extreme", "greedy", "split"]
WRITTEN_FORMATS = ["edgelist", "csv", "graphml", "gml", "dot", "json", "matrix", "mtx"]
ORCHARD = "examples/orchard.csv --radius 40"
PATROL = "examples/patrol.csv --radius 30 --time time"
ONE_THREAD = "--threads 1"

# Run once, by the release. Every command starts in a folder with these files.
SETUP = r"""
iabc generate complete -n 4 -o k4.txt
iabc generate complete -n 7 -o k7.txt
iabc generate paper -o paper.txt
iabc generate ring -n 10 -k 2 -o ring.graphml
iabc generate random -n 11 -p 0.7 --seed 3 -o small.txt
iabc generate random -n 30 -p 0.5 --seed 4 -o dense.txt
iabc generate geometric -n 60 --radius 0.35 --seed 5 -o radio.graphml
iabc generate small-world -n 40 -k 5 -p 0.2 --seed 6 -o world.txt
iabc generate tolerant -n 50 -f 2 --seed 7 -o grown.txt
iabc check ring.graphml -f 2 --json > answer.json
iabc simulate k7.txt -f 1 --adversary random --rounds 5 --record script.csv
printf 'a b\na b\na b\n' > cables.txt
printf 'name,x,y\n0,0,5\n1,1,4\n2,2,3\n3,3,2\n4,4,1\n5,5,0\n6,6,9\n' > vectors.csv
cut -d, -f1,2 vectors.csv > inputs.csv
printf 'from,to,cost\n0,5,1\n1,6,2\n2,7,1\n3,8,3\n4,9,1\n0,4,1\n1,5,1\n2,6,2\n' > offers.csv
printf 'name,address\n0,127.0.0.1:9000\n1,127.0.0.2\n2,127.0.0.3\n3,127.0.0.4\n' > hosts.csv
printf 'tx;rx;pdr\na;b;0.9\nb;c;0.4\nc;a;0.8\n' > trace.csv
nauty-geng -q 5 > stream.g6
iabc deploy k4.txt -f 1 --epsilon 0.1 --start 1000 -o past
"""

FIXED = f"""
--version
info {ORCHARD}
info {PATROL}
info {PATROL} --step 4 --at 4 --json
info trace.csv --source rx --target 1 --weight pdr --min-weight 0.5 --delimiter semicolon --header
info trace.csv --format csv --transpose --undirected
info k4.txt --no-header --directed
info seeds/shapes/latlon-no-header.csv --radius 5 --coordinates latlon
info seeds/binary/named.npz --variable A
info k4.txt --sheet one
info k4.txt --directed --undirected
info k4.txt --header --no-header
info k4.txt --radius -1
info k4.txt --weight w
info k4.txt --at 3
info k4.txt --format nonsense
info missing.txt
info k4.txt --raduis 3
check k4.txt ring.graphml missing.txt -f 1
check stream.g6 -f 1 --json
check cables.txt --parallel --undirected
check dense.txt -f 4 --checkpoint saved.json --checkpoint-every 100 --time-limit 0 --seed 2 {ONE_THREAD}
check ring.graphml -f 2 --plot split.svg --overwrite
check ring.graphml -f 1 --lose 1 --model node --emit-cnf question.cnf
check ring.graphml --emit-cnf -
check k4.txt --lose 3
check k4.txt --model nonsense
check k4.txt -f 1.5
check k4.txt --time-limit -1
check k4.txt --summary
check {PATROL} -f 1 --plot timeline.svg
check {PATROL} --json --summary --lose 1
check {PATROL} --model malicious --json
robustness ring.graphml k7.txt --r-only
robustness ring.graphml -r 2 -s 2 --emit-cnf - --plot split.svg --overwrite
robustness dense.txt -r 4 --checkpoint saved.json --checkpoint-every 9 --time-limit 50 --seed 3 {ONE_THREAD}
robustness ring.graphml --leaders 0 1 2
robustness ring.graphml --leaders 0 1 2 -r 3 --json --emit-cnf question.cnf
robustness ring.graphml --leaders 0,1
robustness ring.graphml --leaders 0 -r 1 -s 2
robustness ring.graphml -s 2
robustness ring.graphml -r 1 -s 2 --r-only
robustness {PATROL} --json --summary
verify ring.graphml answer.json
verify ring.graphml answer.json -f 1 --json
verify ring.graphml answer.json --model node --lose 1
simulate k7.txt -f 1 --inputs inputs.csv --trace trace-out.csv --record faults.csv --plot run.svg --overwrite
simulate k7.txt -f 1 --inputs vectors.csv --columns x y --time-limit 5 --json
simulate k7.txt -f 1 --script script.csv --model node
simulate k7.txt -f 1 --script script.csv --adversary drop
simulate k7.txt -f 1 --model node --faulty-nodes 3 --kill 1@3 2 --max-rounds 4
simulate k7.txt -f 1 --faulty-nodes 3
simulate k7.txt -f 1 --lose 1
simulate k7.txt -f 1 --lose 1 --leaders 0 --adversary split
simulate k7.txt -f 1 --columns x
simulate k7.txt -f 1 --dimensions 0
simulate k7.txt -f 1 --dimensions 2 --inputs inputs.csv
simulate k7.txt -f 1 --trials 0
simulate k7.txt
simulate cables.txt --parallel --undirected -f 1
simulate {PATROL} -f 1 --epsilon 0.01
simulate {PATROL} -f 2 --adversary split --max-rounds 30
matrices k4.txt -f 1 --rounds 2 --json --trace states.csv --record faults.csv --overwrite
matrices paper.txt -f 1 --adversary split --epsilon 0.1
matrices k4.txt -f 1 --rule wmsr
rounds k4.txt -f 1 --epsilon 0.01 --range -1 3 --slot 20 --seed 2 --time-limit 30 {ONE_THREAD}
rounds paper.txt -f 1 --epsilon 0.01 --record faults.csv --record-inputs start.csv --overwrite {ONE_THREAD}
rounds k7.txt -f 1 --lose 1 --model node --epsilon 0.1 --json {ONE_THREAD}
rounds k4.txt -f 2
rounds k4.txt -f 1 --range 1 0
harden ring.graphml -f 2 --candidates offers.csv -o hard.gml --overwrite --seed 2 {ONE_THREAD}
harden paper.txt -r 2 -s 2 --json --time-limit 30 {ONE_THREAD}
harden paper.txt -f 1 --model node --lose 1 -o - --to csv {ONE_THREAD}
harden paper.txt -f 1 --rounds 20 --epsilon 0.1 --range 0 2 --max-degree 4 {ONE_THREAD}
harden examples/orchard.csv -f 1 --least-radius {ONE_THREAD}
harden radio.graphml -f 9 --max-distance 0.1 {ONE_THREAD}
harden paper.txt -f 1 --max-distance 3
harden paper.txt -f 1 -r 2
harden paper.txt -r 2 --lose 1
generate circulant -n 9 --offsets 1 3 --directed --to json
generate tolerant --nodes 9 -r 2 -s 2 --output made.csv --overwrite
generate random -n 9 --probability 0.4 --undirected --seed 9
generate regular -n 8 -k 3
generate ring -n 9 -p 0.4
generate geometric -n 9
generate tolerant -n 4 --faults 1 --model link-local
convert ring.graphml ring.csv --overwrite
convert cables.txt --parallel -o cables.gml
convert k4.txt -o k4.xyz
deploy k4.txt -f 1 --epsilon 0.1 --range 0 5 --slot 50 --start 2000000000 --no-keys -o site {ONE_THREAD}
deploy k4.txt -f 1 --rounds 9 --every 5 --dimensions 2 --start 2000000000 --hosts hosts.csv --json -o site
deploy k4.txt -f 2 --force --base-port 9100 --start 2000000000 --time-limit 9 --seed 2 -o site
deploy k7.txt -f 1 --model malicious --lose 1 --epsilon 0.1 --start 2000000000 -o site {ONE_THREAD}
deploy k4.txt -f 2 -o site
deploy k4.txt -f 1 --every 0.01 -o site
deploy k4.txt -f 1 --start soon -o site
node past/0.json --input 1 --input-file inputs.csv --max-age 3 --periods 1
node past/0.json --input 1,2 --epsilon 0.1 --listen 127.0.0.1:0 --log node.log --no-status --quiet --json
node past/0.json --input 1 --start soon
status past/0.json --json
cluster k4.txt -f 1 --rounds 1 --slot 400 --keys --delay 1 --loss 0 --duplicate 0 --reorder 0 --trials 1
cluster k4.txt -f 1 --loss 2
report paper.txt -f 1 -o page.html --title Five --range 0 9 --epsilon 0.1 --max-degree 4 --json {ONE_THREAD}
report ring.graphml -f 2 -o page.html --candidates offers.csv --max-rounds 9 --overwrite {ONE_THREAD}
report k7.txt -f 1 --lose 1 --model node --adversary extreme --epsilon 0.1 -o page.html {ONE_THREAD}
report k7.txt --leaders 0 1 2 --adversary split -o page.html {ONE_THREAD}
report k7.txt --leaders 0 --lose 1 -o page.html
report radio.graphml -f 9 --max-distance 0.1 -o page.html {ONE_THREAD}
completion nonsense
"""


def readings():
    for path in sorted(SEEDS.glob("*/*")):
        kind, name = path.parent.name, f"seeds/{path.parent.name}/{path.name}"
        if kind == "timed":
            yield from (f"info {name} --time {column}" for column in ("1", "time --radius 9 --step 2"))
        elif kind in ("binary", "code", "mat", "shapes", "syntaxes"):
            yield from (f"info {name} {options}" for options in ("--json", "--radius 2", "--min-weight 0.5"))


def questions(chance):
    networks = [
        "paper.txt",
        "ring.graphml",
        "small.txt",
        "dense.txt",
        "radio.graphml",
        "world.txt",
        "grown.txt",
    ]
    for network, model in itertools.product(networks, MODELS):
        for faults in ("", f"-f {chance.randint(0, 3)}", "-f 1 --lose 1"):
            yield f"check {network} --model {model} {faults} {chance.choice(['', '--json'])} {ONE_THREAD}"
    for network in networks:
        yield f"robustness {network} --json {ONE_THREAD}"
        yield f"robustness {network} -r {chance.randint(1, 4)} -s {chance.randint(1, 3)} {ONE_THREAD}"
    for model in MODELS:
        yield f"rounds k7.txt -f 1 --model {model} --epsilon 0.1 --json {ONE_THREAD}"
        yield f"harden paper.txt -f 1 --model {model} {ONE_THREAD}"
        yield f"generate tolerant -n 12 -f 2 --model {model}"
        yield f"report k4.txt -f 1 --model {model} --epsilon 0.1 -o page.html {ONE_THREAD}"


def runs(chance):
    extras = ["", "--dimensions 3", "--trials 40", "--kill 2@3", "--leaders 0 1 2", "--actual-faults 2"]
    for model, adversary, extra in itertools.product(MODELS, ADVERSARIES, extras):
        network = chance.choice(["k7.txt", "small.txt", "ring.graphml", "world.txt"])
        rule = chance.choice(["", "", "--rule trimmed", "--rule wmsr", "--rule average"])
        lose = "--lose 1" if adversary == "split" and not extra else ""
        yield (
            f"simulate {network} -f {chance.randint(1, 2)} --model {model} --adversary {adversary} {extra} "
            f"{lose} {rule} --seed {chance.randint(1, 99)} --max-rounds 60 --record faults.csv --json "
            + ONE_THREAD
        )
    for model, options in itertools.product(
        MODELS, ["--adversary drop", "--rule average", "--actual-faults 3"]
    ):
        yield f"simulate ring.graphml -f 2 --model {model} {options} --max-rounds 20 {ONE_THREAD}"


def all_commands():
    chance = random.Random(1)
    written = (f"convert radio.graphml --to {name}" for name in WRITTEN_FORMATS)
    return [*FIXED.strip().splitlines(), *readings(), *questions(chance), *runs(chance), *written]
