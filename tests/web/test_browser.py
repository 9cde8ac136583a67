"""The page and the report in Chromium. `make test-web` runs these; they fetch the page's parts if those are missing."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest
from support import ROOT

import idealtheta

pytestmark = pytest.mark.browser

PHONE = {"width": 360, "height": 740}
PATIENCE = 90_000  # milliseconds
SLOW = "theta1(29*z)*theta1(z)^3 = theta1(16*z)*theta1(14*z)^3 - theta1(13*z)*theta1(15*z)^3"
OF_EACH_METHOD = """
theta1(2*z)*theta2*theta3*theta4 = 2*theta1(z)*theta2(z)*theta3(z)*theta4(z)
f2^24 = f1^16*f4^8 + 16*q*f1^8*f4^16
G(q^11)*H(q) - q^2*G(q)*H(q^11) = 1
sift(1/f1, 5, 4) = 5*f5^5/f1^6
sift(1/f1, 11, 6) = 0 (mod 11)
f1^(2^16) = f2^(2^15) (mod 2^16)
f1^2 = f2 (mod 2^40)
phi(q)^2 = 1 + 4*sum(q^n/(1 + q^(2*n)), n, 1, oo)
eta(-1/tau) = sqrt(-I*tau)*eta(tau)
phi(exp(-pi)) = pi^(1/4)/gamma(3/4)
hyp2f1(1/2, 1/2, 1, lambda(tau)) = theta3^2
theta3(z)^2 = theta4(z)^2
"""


@pytest.fixture(scope="module")
def address():
    command = [sys.executable, "-m", "idealtheta", "web", "--port", "0", "--no-browser", "--json", "--timeout", "1800"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0


@pytest.fixture(scope="module")
def browser():
    """The Chromium that CHROMIUM names, or one on the PATH, or else Playwright's own."""
    from playwright.sync_api import sync_playwright

    found = [os.environ.get("CHROMIUM"), *map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=next(filter(None, found), None))


class Visit:
    """A tab with an empty cache, which notes whatever goes wrong and whatever is asked of another host."""

    def __init__(self, browser, url, **options):
        self.context = browser.new_context(**options)
        self.context.set_default_timeout(PATIENCE)
        self.page, self.trouble = self.context.new_page(), []
        own = (url.partition("#")[0], "data:", "blob:")
        self.context.on("request", lambda request: request.url.startswith(own) or self.trouble.append(request.url))
        self.page.on("console", lambda message: message.type == "error" and self.trouble.append(message.text))
        self.page.on("pageerror", self.trouble.append)
        self.page.on("dialog", lambda dialog: (self.trouble.append(dialog.message), dialog.dismiss()))
        self.page.goto(url)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.context.close()
        assert not self.trouble

    def verdicts(self):
        self.page.wait_for_selector("#cancel", state="hidden")
        return self.page.locator(".card .badge").all_inner_texts()

    def enter(self, text, mode="prove"):
        self.page.click(f"label:has([value={mode}])")
        self.page.fill("#input", text)
        self.page.click("#go")

    def drop(self, files):
        script = """files => {
            const dataTransfer = new DataTransfer();
            for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
        }"""
        self.page.evaluate(script, [[name, list(content)] for name, content in files.items()])

    def download(self, words):
        with self.page.expect_download() as started:
            self.page.get_by_text(words, exact=True).click()
        return started.value.path().read_text(encoding="utf-8")

    def unfold(self):
        self.page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
        self.page.wait_for_function("() => !document.querySelector('details .math:not(:has(*))')")

    def fits(self):
        return self.page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")


@pytest.fixture(scope="module")
def visit(browser, address):
    with Visit(browser, address, permissions=["clipboard-read", "clipboard-write"]) as shared:
        yield shared


def test_a_cold_load_gives_the_verdict_on_a_link(browser, address, capsys):
    start = time.monotonic()
    with Visit(browser, address + "#prove=theta3^4+%3D+theta2^4+%2B+theta4^4") as cold:
        cold.page.wait_for_selector(".card.proved .katex")
        with capsys.disabled():
            print(f"\nfrom a cold load to the first verdict: {time.monotonic() - start:.1f} s")


def test_a_host_that_serves_the_wrong_type_is_named(browser, address):
    with Visit(browser, address) as broken:
        broken.context.route("**/*.wasm", lambda route: route.fulfill(content_type="text/plain"))
        broken.page.reload()
        broken.page.get_by_text("must send .wasm as application/wasm").wait_for()


def test_the_verdicts_are_those_of_the_command_line(visit):
    """Here FLINT's words have 32 bits."""
    expected = idealtheta.prove_text(OF_EACH_METHOD)
    visit.enter(OF_EACH_METHOD)
    assert visit.verdicts() == [verdict.verdict for verdict in expected]
    assert visit.page.locator(".reason").all_inner_texts() == [verdict.reason for verdict in expected]
    visit.unfold()
    assert visit.page.locator(".math > code").all_inner_texts() == []


@pytest.mark.parametrize("mode", ["prove", "cusps", "congruences"])
def test_every_example_works(visit, mode):
    visit.page.click(f"label:has([value={mode}])")
    for button in visit.page.locator("#examples button").all():
        button.click()
        expected = {"A misprint": {"disproved"}, "A short paper": {"proved", "disproved"}}.get(button.inner_text())
        assert set(visit.verdicts()) == (set() if mode == "cusps" else expected or {"proved"})
        assert visit.page.locator("#preface svg.picture").count() == (mode != "prove")


def test_the_certificate_and_the_report_can_be_saved_and_checked(visit):
    visit.enter("psi(q) = f2^2/f1")
    certificate = visit.download("Certificate")
    assert idealtheta.check(certificate).statement == "psi(q) = f2^2/f1"
    assert "1 proved" in visit.download("Save the report")
    visit.page.get_by_text("Verify the certificate").click()
    visit.page.wait_for_selector("output.proved")
    visit.drop({"certificate.json": certificate.encode()})
    assert visit.verdicts() == ["certificate accepted"]


def test_a_dropped_paper_follows_its_input(visit):
    paper = "\\documentclass{article}\r\n\\begin{document}\r\nAfter Göllnitz:\r\n\\input{parts/one}\r\n\\end{document}"
    visit.drop({"one.tex": rb"\[ \varphi(q) = \varphi(q^4) + 2q\psi(q^8) \]", "paper.tex": paper.encode("latin-1")})
    assert visit.verdicts() == ["proved"]
    assert "one.tex:1" in visit.page.inner_text(".card h3")
    assert "Göllnitz" in visit.page.input_value("#input")
    visit.drop({"paper.pdf": b"%PDF-1.4"})
    assert visit.verdicts() == ["invalid"]
    visit.page.click("#file")


def test_a_link_holds_a_long_input(visit):
    text = "# θ & + % #\n" * 200 + "f1 = f(-q)"
    visit.page.fill("#input", "")
    visit.page.fill("#input", text)
    visit.page.click("#share")
    visit.page.get_by_text("The link is copied.").wait_for()
    link = visit.page.evaluate("navigator.clipboard.readText()")
    assert len(link) < 200
    visit.page.goto(link[:-10])
    visit.page.get_by_text("perhaps it was cut short").wait_for()
    visit.page.fill("#input", "")
    visit.page.goto(link)
    visit.page.wait_for_selector(".card.proved")
    assert visit.page.input_value("#input") == text


def test_hostile_text_stays_text(visit):
    hostile = "<img src=x onerror=alert(1)>"
    visit.drop({f"{hostile}.txt": f"f1 = {hostile}\nf1 = \\href{{javascript:alert(1)}}{{f2}}".encode()})
    assert visit.verdicts()[0] == "invalid"
    assert hostile in visit.page.inner_text(".card h3")
    assert visit.page.locator("#results img, #results a").count() == 0
    visit.page.click("#file")
    visit.enter(hostile, "cusps")
    assert visit.verdicts() == ["invalid"]
    assert visit.page.locator("#preface img").count() == 0


def test_a_claim_can_be_skipped_and_the_rest_cancelled(visit):
    visit.enter(f"{SLOW}\nf1 = f(-q)\n{SLOW}\nf2 = f2")
    visit.page.wait_for_selector(".card.working .katex")
    visit.page.click("#skip")
    visit.page.wait_for_selector("#claim-3.working")
    visit.page.click("#cancel")
    assert visit.verdicts() == ["undecided", "proved", "undecided"]
    assert visit.page.inner_text("#status") == "Cancelled; 1 of 4 not tried."
    visit.enter("f1 = f(-q)")
    assert visit.verdicts() == ["proved"]


def test_new_input_takes_the_place_of_work_in_hand(visit):
    visit.enter("f1 = f(-q)\n" * 20)
    visit.enter("f1 = f2")
    assert visit.verdicts() == ["disproved"]


def test_a_count_leads_to_a_claim_far_down(visit):
    visit.enter("f1 = f(-q)\n" * 150 + "f1 = f2")
    visit.page.get_by_text("1 disproved").click()
    visit.page.wait_for_selector("#claim-151 .katex")
    visit.verdicts()
    assert visit.page.evaluate("document.getElementById('claim-151').getBoundingClientRect().top < innerHeight")


def test_the_page_fits_a_phone(visit):
    visit.page.set_viewport_size(PHONE)
    for text, mode in ((OF_EACH_METHOD, "prove"), ("f1^24*f30^24", "cusps"), ("overpartitions", "congruences")):
        visit.enter(text, mode)
        visit.verdicts()
        visit.unfold()
        assert visit.fits(), mode


def test_the_report_needs_neither_scripts_nor_a_network(browser, tmp_path):
    path = tmp_path / "report.html"
    path.write_text(idealtheta.html_report(idealtheta.prove_text(OF_EACH_METHOD)), encoding="ascii")
    with Visit(browser, path.as_uri(), viewport=PHONE, offline=True, java_script_enabled=False) as report:
        for summary in report.page.locator("summary").all():
            summary.click()
        assert report.fits()
        assert report.page.locator(".math > code").all_inner_texts() == []
        assert not re.search(r"\\[a-z]", "".join(report.page.locator(".proof").all_inner_texts()))
        upper, lower = (part.bounding_box() for part in report.page.locator("mfrac").first.locator("> *").all())
        assert upper["y"] + upper["height"] <= lower["y"]
        report.page.uncheck("#show-proved")
        assert set(report.page.locator(".card:visible .badge").all_inner_texts()) == {"disproved"}
