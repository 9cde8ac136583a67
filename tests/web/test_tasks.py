"""What the page's worker does, without a browser."""

import json
import re
from base64 import b64encode

import pytest

from idealtheta import prove
from idealtheta.web import tasks


def events(task, **arguments):
    sent = []
    tasks.answer(json.dumps({"task": task, **arguments}), sent.append)
    return [json.loads(event) for event in sent]


def cards(found):
    return [(event["place"], *event["card"][:2]) for event in found if "card" in event]


def test_a_claim_is_shown_before_its_verdict():
    found = events("prove", text="euler: f1 = f(-q)\nf1 = (")
    assert found[0] == {"total": 2}
    assert cards(found) == [
        (0, "working", "line 1 · euler"),
        (0, "proved", "line 1 · euler"),
        (1, "working", "line 2"),
        (1, "invalid", "line 2"),
    ]
    assert "f_{1} = f(-q)" in found[1]["html"]


def test_verdicts_do_not_wait_for_repairs_and_proofs():
    text = "f1 = f(-q)\npsi(q) = f2/f1"
    assert not re.search("Did you mean|<details>", json.dumps(events("prove", text=text)))
    first, disproved, second, proved = events("explain", text=text, places=[1, 0])
    assert (first, second) == ({"explaining": 1}, {"explaining": 0})
    assert "Did you mean" in disproved["html"]
    assert "<summary>Proof" in proved["html"]


def test_a_verdict_stands_when_its_details_fail(monkeypatch):
    monkeypatch.setattr(tasks, "card_of", lambda verdict: 1 // 0)
    _, event = events("explain", text="f3 = f(-q^3)", places=[0])
    assert event["card"][0] == "proved"
    assert "No details" in event["html"]


def test_work_goes_on_from_a_later_claim_with_the_definitions_above_it():
    found = events("prove", text="let A = f1\nA = f2\nA = f(-q)", name="a.txt", start=1)
    assert cards(found) == [(1, "working", "a.txt:3"), (1, "proved", "a.txt:3")]


def test_a_failure_costs_one_claim(monkeypatch):
    monkeypatch.setattr(tasks, "prove", lambda line, suggest: prove(line) if line.number > 1 else 1 // 0)
    assert [verdict for _, verdict, _ in cards(events("prove", text="f1 = f1\nf2 = f2"))[1::2]] == [
        "undecided",
        "proved",
    ]


def test_a_file_is_decoded_as_on_the_command_line():
    assert events("open", name="a.txt", data=b64encode("θ₃\r\n".encode("utf-16")).decode()) == [{"text": "θ₃\n"}]


def test_a_certificate_is_checked_and_never_taken_for_a_path(tmp_path):
    certificate = json.dumps(prove("f1 = f(-q)").certificate())
    (tmp_path / "certificate.json").write_text(certificate)
    assert events("check", text=certificate)[0]["checked"]["valid"]
    assert not events("check", text=str(tmp_path / "certificate.json"))[0]["checked"]["valid"]


def test_a_group_too_large_to_draw_keeps_its_table():
    (event,) = events("cusps", text="eta(tau)^24*eta(1009*tau)^24")
    assert "There is no picture" in event["preface"]
    assert "<table>" in event["preface"]


@pytest.mark.parametrize(
    ("task", "arguments", "verdict", "words"),
    [
        ("prove", {"text": "# nothing"}, "invalid", "holds no"),
        ("open", {"name": "a.pdf", "data": b64encode(b"%PDF-1.4").decode()}, "invalid", "is a PDF file"),
        ("cusps", {"text": "theta3(z)"}, "undecided", "no free variable"),
        ("congruences", {"text": "1/f1", "bound": 0}, "invalid", "at least 1"),
    ],
)
def test_bad_input_gets_its_reason(task, arguments, verdict, words):
    (event,) = events(task, **arguments)
    assert event["verdict"] == verdict
    assert words in event["error"]


def test_a_message_about_a_limit_names_no_option():
    sent = []
    tasks.answer(json.dumps({"task": "prove", "text": "f1^(10^12) = 1"}), sent.append)
    assert "the command line can raise the limit exponent" in sent[-1]
    assert "--limit" not in sent[-1]
