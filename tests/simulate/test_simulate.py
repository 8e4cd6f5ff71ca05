import csv
from pathlib import Path

import pytest
from program import ORCHARD, answer, generate, refusal, run, write


@pytest.mark.parametrize("model", ["link", "link-local", "node", "malicious"])
@pytest.mark.parametrize("adversary", ["random", "extreme", "greedy", "split"])
def test_a_record_replays_to_the_bit(model, adversary):
    common = ["simulate", *ORCHARD, "-f 1 --model", model]
    first = answer(*common, "--adversary", adversary, "--record faults.csv --trace states.csv")
    rows = list(csv.DictReader(Path("states.csv").read_text().splitlines()))
    inputs = write(
        "inputs.csv", "".join(f"{name},{value}\n" for name, value in rows[0].items() if name != "round")
    )
    assert (
        answer(*common, "--script faults.csv --inputs", inputs, "--rounds", first["rounds"])["values"]
        == first["values"]
    )
    assert {name: float(value) for name, value in rows[-1].items()} == first["values"] | {
        "round": first["rounds"]
    }


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("A,1\nB,2\nC,3\nD,4\n", "in.csv:4: the table ends with no value for node 'E'"),
        ("node,value\nA,1\nA,2\n", "in.csv:3: the value of node 'A' is repeated"),
        ("A,1\nB,warm\n", "in.csv:2: the value of node 'B' is 'warm'"),
        ("A,warm\nB,1\n", "in.csv:1: the value of node 'A' is 'warm'"),
        ("A,1\nB,\n", "in.csv:2: the value of node 'B' is missing"),
        ("A,1\nB,nan\n", "in.csv:2: the value of node 'B'"),
        ("A,1\nZ,2\n", "in.csv:2: the network has no node 'Z'"),
        ('A,1.5\nB,"1,234"\n', "thousands"),
    ],
)
def test_bad_inputs_name_the_node_and_the_line(table, message):
    assert message in refusal(
        "simulate", generate("paper"), "-f 1 --trace out.csv --inputs", write("in.csv", table)
    )
    assert not list(Path().glob("out.csv*"))


@pytest.mark.parametrize(
    "table",
    [
        "Readings\n\nValue;Node\n1,5;A\n2;B\n3;C\n4;D\n5;E\n",
        ",node,t\n0,A,1.5\n1,B,2\n2,C,3\n3,D,4\n4,E,5\n",
        "node,t,site\nA,1.5,n\nB,2,n\nC,3,s\nD,4,s\nE,5,s\n",
        ",0\nA,1.5\nB,2\nC,3\nD,4\nE,5\n",
    ],
)
def test_inputs_as_people_save_them(table):
    result = answer("simulate", generate("paper"), "-f 1 --rounds 0 --inputs", write("in.csv", table), code=1)
    assert result["values"] == {"A": 1.5, "B": 2, "C": 3, "D": 4, "E": 5}


def test_a_script_over_the_budget_runs_with_a_warning():
    done = run(
        "simulate",
        generate("paper"),
        "-f 1 --script",
        write("s.csv", "round,from,to,value\n2,B,A,99\n2,C,A,99\n3,A,B,drop\n"),
        code=1,
    )
    assert "warning: round 2" in done.stderr and "Not valid: in round 2, node A" in done.stdout
    assert "s.csv:2: the network has no link" in refusal(
        "simulate network.txt -f 1 --script", write("s.csv", "1,A,B,0\n1,E,A,0\n")
    )


def test_a_run_that_does_not_agree_says_why():
    assert "Too few incoming links" in run("simulate", generate("paper"), "-f 2", code=1).stdout
    assert "rounds ran out" in run("simulate network.txt -f 1 --rounds 2", code=1).stdout
    assert (
        "does not tolerate"
        in run("simulate", generate("hypercube -k 3"), "-f 1 --adversary split", code=1).stdout
    )


def test_names_stay_text_in_csv():
    network = write("n.csv", 'source,target\n=1+1,"a,b"\n"a,b",@x\n@x,=1+1\n')
    first = answer("simulate", network, "-f 1 --rounds 2 --trace t.csv --record r.csv", code=1)
    assert next(csv.reader(Path("t.csv").read_text().splitlines())) == ["round", "'=1+1", "a,b", "'@x"]
    assert answer("simulate", network, "-f 1 --rounds 2 --script r.csv", code=1)["values"] == first["values"]
    assert "already uses" in refusal("simulate", network, "-f 1 --trace n.csv")


def test_the_worst_trial_replays():
    common = ["simulate", *ORCHARD, "-f 2 --adversary random"]
    summary = answer(*common, "--trials 200")
    assert summary == answer(*common, "--trials 200 --threads 1") and summary["agreed_trials"] == 200
    assert answer(*common, "--seed", summary["worst_seed"])["rounds"] == summary["rounds_max"]


def test_matrices():
    network = generate("complete -n 4")
    steps = answer("matrices", network, "-f 1 --rounds 3", code=1)["steps"]
    assert [sum(map(sum, step["matrix"])) for step in steps] == pytest.approx([4, 4, 4])


def test_harden_writes_a_network_that_passes():
    result = answer("harden", generate("ring -n 6", "ring.gml"), "-f 1 -o cured.graphml")
    assert result["optimal"] and len(result["added"]) == result["lower_bound"] == 3
    assert Path("cured.graphml").read_text().count(">true<") == 3
    run("check cured.graphml -f 1")
    assert answer("harden ring.gml -f 1 --candidates", write("c.csv", "from,to,cost\n0,3,2.5\n"), code=1)[
        "witness"
    ]
    radius = answer("harden", ORCHARD[0], "-f 2 --least-radius")["least_radius"]
    run("check", ORCHARD[0], "-f 2 --radius", radius)
    run("check", ORCHARD[0], "-f 2 --radius", radius - 1e-6, code=1)


@pytest.mark.parametrize(("senders", "death"), [(4, ""), (3, "--kill 3@9")])
def test_a_script_in_which_all_seem_to_lie_is_played_as_beyond_the_threat(senders, death):
    rows = "".join(f"{node + 1},{node},{(node + 1) % 4},7\n" for node in range(senders))
    script = write("faults.csv", "round,from,to,value\n" + rows)
    question = ("simulate", generate("complete -n 4"), "-f 1 --model node --rounds 5 --script", script, death)
    played = answer(*question, code=None)
    assert played["faulty_nodes"] == ["0"] and played["first_excess_round"] == 2
    assert "must" in refusal(*question, "--faulty-nodes", *range(senders))
