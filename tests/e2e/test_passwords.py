"""A password that is written in the wrong place reaches no record and no message."""

from pathlib import Path

import pytest
from harness import epdprog, write
from line_harness import adapters, make_job, make_panel, run_unit

SECRETS = ["postgresql://epd:sesame@hub/line", "postgresql+psycopg2://epd:sesame@hub/line",
           "POSTGRESQL:/epd:sesame@hub", "https://me@works:1@sesame/2@mes/units",
           "host=hub password=sesame", "PGPASSWORD='sesame'"]


def add_comment(text):
    write("job.yaml", f"# {text}\n" + Path("job.yaml").read_text())


@pytest.mark.parametrize("secret", SECRETS)
def test_no_error_repeats_one(secret):
    make_job()
    run_unit(make_panel(), options=("--ledger", "a.db"))
    for command in [("ledger", "report", secret), ("ledger", "sync", "a.db", secret),
                    ("run", secret), ("ledger", "export", "a.db", "--job", secret)]:
        assert "sesame" not in epdprog(*command, status=2).err


@pytest.mark.parametrize("secret", SECRETS)
def test_a_job_is_refused_for_one_in_a_hook_or_a_comment(secret):
    make_job(hooks=f'{{after: [echo, "{secret}"]}}')
    in_hook = epdprog("run", "job.yaml", "--yes", *adapters(make_panel()), status=1).err
    make_job(central='{url: "postgresql:///line?host=/nowhere"}')
    add_comment(secret)
    in_comment = epdprog("run", "job.yaml", "--yes", *adapters("a"), status=1).err
    assert in_comment.startswith("job.yaml:1:")
    for message in (in_hook, in_comment):
        assert "this is a password" in message and "sesame" not in message
    assert list(Path().glob("*.db")) == []


def test_what_only_looks_like_one_is_let_through():
    make_job(hooks='{after: [echo, "http://mes:8080/to/a@b", "http://[::1]:80/a@b", '
                   '"ssh://me@mes:22", "--password=$MES", "https://me:$MES@mes"]}')
    assert run_unit(make_panel())["result"] == "pass"


def test_a_job_of_release_1_keeps_its_comments():
    make_job()
    add_comment(SECRETS[0])
    assert run_unit(make_panel())["result"] == "pass"
