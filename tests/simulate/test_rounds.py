import json
from pathlib import Path

import pytest
from program import answer, generate, refusal, run, write

MODELS = ["link", "link-local", "node", "malicious"]
TIMESTAMPS = "--epsilon 0.001 --range 1700000000 1700000001"


@pytest.fixture
def chain():
    """Each node hears the one before it and all after it, so the first one's value spreads slowly."""
    links = [(sender, node) for node in range(1, 8) for sender in [node - 1, *range(node + 1, 8)]]
    return write("chain.txt", "from to\n" + "".join(f"n{sender} n{node}\n" for sender, node in links))


def test_the_answer_leads_with_a_count():
    network = generate("complete -n 4")
    result = answer("rounds", network, "-f 1 --epsilon 0.001 --range -1 0")
    assert (result["proved"], result["worst_seen"], result["one_round_rate"]) == (10, 10, 0.5)
    text = run("rounds", network, "-f 1 --epsilon 0.001 --slot 50").stdout
    assert text.startswith("Deploy with 10 rounds. That is a guarantee.") and "takes 500 ms" in text
    assert answer("rounds", network, "-f 2", code=1)["witness"]["left"]


def test_a_count_far_above_the_worst_seen_is_offered_beside_an_estimate():
    question = [generate("tolerant -n 30 -f 2"), "-f 2 --epsilon 0.01 --time-limit 2"]
    assert "twice the worst seen, and no guarantee" in run("rounds", *question).stdout.splitlines()[0]
    question = [generate("complete -n 5"), "-f 2 --model malicious --epsilon 0.01 --slot 1000"]
    result, text = answer("rounds", *question), run("rounds", *question).stdout
    assert result["proved"] > 3 * result["worst_seen"] and result["estimate"] == 2 * result["worst_seen"]
    assert (
        f"{result['estimate']} rounds in {result['estimate']} s, twice the worst seen and no guarantee"
        in text
    )
    assert f"{result['proved']:,} rounds in" in text


@pytest.mark.parametrize("model", MODELS)
def test_the_slowest_run_replays(model):
    question = [generate("ring -n 9 -k 3"), "-f 1 --epsilon 0.01 --model", model]
    files = "--range -3 8 --time-limit 2 --record faults.csv --record-inputs inputs.csv"
    text = run("rounds", *question, files).stdout
    replay = answer(text.split("Next: iabc ")[1])
    assert replay["agreed"] and replay["first_excess_round"] is None
    assert f"Worst seen: {replay['rounds']} rounds" in text
    plain = answer("simulate", *question, "--script faults.csv --inputs inputs.csv")
    assert plain["rounds"] == replay["rounds"]


def test_recording_loses_nothing():
    network = generate("complete -n 4")
    assert "already uses" in refusal("rounds", network, "-f 1 --record", network)
    assert "missing" in refusal("rounds", network, "-f 1 --record missing/faults.csv")
    assert "nothing was recorded" in run("rounds", network, "-f 2 --record faults.csv", code=1).stderr
    assert not Path("faults.csv").exists()


@pytest.mark.parametrize("model", MODELS)
def test_deploy_uses_the_proved_count(model):
    question = [generate("complete -n 6"), "-f 1 --epsilon 0.01 --model", model]
    result = answer("deploy", *question, "-o site")
    assert result["rounds_proved"] and result["rounds"] == answer("rounds", *question)["proved"] < 15
    assert json.loads(Path("site/0.json").read_text())["rounds"] == result["rounds"]
    assert "An attack is known" in run("deploy", *question, "-o short --rounds 1").stdout


def test_an_epsilon_that_rounding_defeats_gets_no_guarantee(chain):
    result = answer("rounds", chain, "-f 0", TIMESTAMPS)
    assert result["proved"] is None and result["epsilon_too_fine"] and not result["suggested_is_proved"]
    assert (
        result["slowest_ending"] == "stuck"
        and 0.001 < result["slowest_spread"] < result["least_epsilon"] < 0.01
    )
    least = f"The least epsilon with a guarantee is {result['least_epsilon']}"
    assert least in run("rounds", chain, "-f 0", TIMESTAMPS).stdout
    assert least in run("deploy", chain, "-f 0", TIMESTAMPS, "-o site").stdout
    deployed = answer("deploy", chain, "-f 0", TIMESTAMPS, "-o other")
    assert not deployed["rounds_proved"] and deployed["least_epsilon"] == result["least_epsilon"]
    assert answer("rounds", chain, "-f 0", TIMESTAMPS.replace("0.001", str(result["least_epsilon"])))[
        "proved"
    ]


def test_simulate_promises_agreement_only_where_it_is_proved(chain):
    inputs = write("inputs.csv", "".join(f"n{node},{1700000000 + min(node, 1)}\n" for node in range(8)))
    for rounds in (100, 300_000):
        text = run(
            "simulate", chain, "-f 0 --epsilon 0.001 --inputs", inputs, "--max-rounds", rounds, code=1
        ).stdout
        assert "will come" not in text and "1700000000 to 1700000001" in text
    network = generate("complete -n 4")
    assert "agreement will come" in run("simulate", network, "-f 1 --rounds 2", code=1).stdout
    assert "will come" not in run("simulate", network, "-f 1 --rounds 2 --rule wmsr", code=1).stdout
