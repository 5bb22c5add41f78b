"""Stations that share a central record, on a private cluster."""

import json
import re
import shutil
from pathlib import Path

import pytest
from cluster import private_cluster, psql, query
from harness import ROOT, epdprog
from line_harness import (SSD, adapters, exported, id_on, make_job, make_panel, next_unit,
                          run_unit, run_units, running, sql)
from relay import Relay


@pytest.fixture(scope="module")
def cluster():
    with private_cluster() as made:
        yield made


class Factory:
    """The stations reach the centre through the relay, and the test reaches it directly."""

    def __init__(self, cluster):
        self.cluster = cluster
        self.database = cluster.new_database()
        self.relay = Relay(cluster.port)
        self.url = cluster.url(self.database)
        self.job()

    def job(self, central="lease: 4", **changes):
        url = self.cluster.url(self.database, port=self.relay.port)
        make_job(central=f'{{url: "{url}", {central}}}', **changes)

    def sync(self, station):
        return json.loads(epdprog("ledger", "sync", f"{station}.db", "--central", self.url,
                                  "--json").out)["added"]

    def units(self):
        return [(row["serial"], row["result"]) for row in exported(self.url)]


@pytest.fixture
def factory(cluster, empty_folder):
    made = Factory(cluster)
    yield made
    made.relay.close()


def at(station, panel=None, *options, **expected):
    return run_unit(panel or make_panel("new"), **expected,
                    options=("--station", station, "--ledger", f"{station}.db", *options))


def tear(factory, station, serial, bits_of):
    """An unsent burn of `serial` that was cut unseen, where the ID read as that of `bits_of`."""
    factory.relay.bans = b"INSERT INTO records"
    unit = at(station, make_panel("torn", "--fault=no-vpp", panel=SSD), status=5)
    factory.relay.bans = None
    assert unit["serial"] == serial
    make_panel("torn", panel=SSD)
    epdprog("id", "burn", f"--text=LOT7-{bits_of:05}", "--panel", SSD, "-asim:torn", "--yes")
    sql("UPDATE attempts SET id_left_hex = NULL, steps = '[]' WHERE serial = ?", serial,
        path=f"{station}.db")


def test_a_copied_job_gives_each_station_serials_of_its_own(factory):
    assert [at(station)["serial"] for station in "abab"] == [1, 5, 2, 6]
    assert factory.units() == [(1, "pass"), (5, "pass"), (2, "pass"), (6, "pass")]
    assert (factory.sync("a"), factory.sync("a")) == (0, 0)
    assert exported(factory.url, "--station=a", "--contents") == exported("a.db", "--contents")


def test_a_station_works_on_until_its_lease_is_used_up(factory):
    at("a")
    factory.relay.refuses = True
    assert [at("a")["serial"] for _ in range(3)] == [2, 3, 4]
    unit = at("a", status=4)
    assert (unit["cause"], unit["burned"]) == ("serials", False)
    assert "once the centre is back" in unit["message"]
    assert (factory.sync("a"), factory.sync("a")) == (4, 0)
    factory.relay.refuses = False
    assert at("a")["serial"] == 5


def test_a_server_that_hangs_stalls_no_burn(factory):
    at("a")
    factory.relay.hangs = True
    assert at("a")["serial"] == 2
    assert factory.units() == [(1, "pass")]


def test_a_job_may_forbid_a_start_without_the_centre(factory):
    factory.job("start_alone: false")
    at("a")
    factory.relay.refuses = True
    assert at("a", status=4)["cause"] == "serials"


def test_many_adapters_share_small_leases_to_the_end_of_the_range(factory):
    factory.job("lease: 1", serials="1-6")
    units = run_units(*(make_panel(name) for name in "uvwxyz"))
    assert sorted(unit["serial"] for unit in units) == [1, 2, 3, 4, 5, 6]
    assert "1-6 are used up" in at("b", status=4)["message"]


@pytest.mark.parametrize("names", [["a.db"], ["a.db", "a.db-seal"]])
def test_a_restored_ledger_gives_no_serial_again(factory, names):
    at("a")
    for name in names:
        shutil.copy2(name, f"{name}.old")
    assert [at("a")["serial"], at("a")["serial"]] == [2, 3]
    for name in names:
        shutil.copy2(f"{name}.old", name)
    factory.relay.refuses = True
    assert at("a", status=4)["cause"] == "serials"
    factory.relay.refuses = False
    assert at("a")["serial"] > 4


def test_a_copied_ledger_has_no_share_in_the_lease(factory):
    at("a")
    shutil.copy2("a.db", "b.db")
    shutil.copy2("a.db-seal", "b.db-seal")
    assert [at("b")["serial"], at("a")["serial"]] == [5, 2]


def test_a_reboot_ends_the_lease_since_the_disk_may_be_an_image(factory):
    at("a")
    sql("UPDATE journal SET boot = 'an earlier one'", path="a.db")
    assert at("a")["serial"] == 5
    assert query(factory.url, "SELECT count(*) FROM epdprog.journals WHERE retired") == ["1"]


@pytest.mark.parametrize("statement", [b"to_json(lease(", b"INSERT INTO records", b"(claim("])
def test_a_commit_whose_answer_is_lost_counts_once(factory, statement):
    factory.job(id='"{scan}"')
    factory.relay.lose = statement
    assert at("a", stdin="X1\n")["serial"] == 1
    assert factory.relay.lose is None
    assert factory.units() == [(1, "pass")]
    assert query(factory.url, "SELECT first, last FROM epdprog.leases") == ["1|4"]


def test_a_ledger_from_before_the_centre_is_sent_before_any_lease(factory):
    make_job()
    at("a"), at("a")
    factory.job()
    assert at("a")["serial"] == 3
    assert factory.units() == [(1, "pass"), (2, "pass"), (3, "pass")]


@pytest.mark.parametrize("changes", [{}, {"id": None}, {"id": '"{scan}"', "serials": None}])
def test_a_ledger_that_has_joined_gives_nothing_without_the_centre(factory, changes):
    make_job(**changes)
    at("a", None, "--central", factory.url, stdin="X1\n")
    for option in ("--yes", "--dry-run"):
        result = epdprog("run", "job.yaml", "--ledger=a.db", *adapters(make_panel()), option,
                         stdin="X2\n", status=4)
        assert "add --central" in result.err
    assert len(exported("a.db")) == 1
    make_job(id=None, serials=None)
    assert at("a")["exit_code"] == 0


def test_a_ledger_that_only_syncs_keeps_its_own_range(factory):
    make_job()
    at("a")
    factory.sync("a")
    assert at("a")["serial"] == 2
    epdprog("ledger", "merge", factory.url, "a.db", "-o", "b.db")
    assert at("b")["serial"] == 3


def test_a_centre_that_has_lost_records_gets_them_again(factory):
    at("a"), at("a")
    query(factory.url, "DELETE FROM epdprog.records WHERE serial = 2")
    assert factory.sync("a") == 1
    assert factory.units() == [(1, "pass"), (2, "pass")]


def test_a_barcode_goes_to_one_panel_and_waits_for_the_centre(factory):
    factory.job("wait: 200ms", id='"{scan}"', serials=None)
    at("a", make_panel("first"), stdin="X1\n")
    assert "went into another panel" in at("b", stdin="X1\n", status=4)["message"]
    assert at("b", "first", stdin="X1\n")["result"] == "already-done"
    factory.relay.refuses = True
    unit = at("b", stdin="X2\n", status=4)
    assert (unit["cause"], unit["burned"]) == ("centre", False)

    factory.job("wait: 60s", id='"{scan}"', serials=None)
    with running(*adapters("new")) as process:
        process.stdin.write(b"X2\n")
        factory.relay.await_refusals(4)
        factory.relay.refuses = False
        assert next_unit(process)["result"] == "pass"


def test_a_barcode_is_held_while_its_record_is_unsent(factory):
    factory.job(id='"{scan}"', serials=None)
    factory.relay.bans = b"INSERT INTO records"
    at("a", stdin="X1\n")
    factory.relay.bans = None
    assert "in use at station a" in at("b", stdin="X1\n", status=4)["message"]


def test_any_station_finishes_a_unit_and_knows_it_afterwards(factory):
    factory.job(panel=SSD)
    tear(factory, "a", 1, bits_of=1)
    factory.sync("a")
    finished = at("b", "torn")
    assert (finished["serial"], finished["result"]) == (1, "pass")
    assert finished["unit"] == exported("a.db")[0]["unit"]
    assert at("a", "torn")["result"] == "already-done"
    assert at("c", "torn", "--dry-run")["result"] == "already-done"
    assert [row["station"] for row in exported("b.db")] == ["b"]
    assert exported(factory.url, "--interrupted") == []


def test_a_cut_id_never_passes_as_another_stations_unit(factory):
    factory.job("lease: 2", panel=SSD, waveform=None, vcom=None)
    at("a", make_panel("one", panel=SSD))
    assert at("b", "one")["result"] == "already-done"
    tear(factory, "b", 3, bits_of=1)
    assert id_on("torn", SSD) == id_on("one", SSD)
    assert "station b has not reported" in at("a", "torn", status=4)["message"]
    factory.sync("b")
    assert "serial 1 or the interrupted serial 3" in at("a", "torn", status=4)["message"]
    assert at("a", "torn", "--finish=3")["id_text"] == "LOT7-00003"
    assert at("b", "one")["result"] == "already-done"


def test_a_silent_station_casts_no_doubt_on_a_panel_that_is_past_its_id(factory):
    at("a", make_panel("one"))
    query(factory.url, "UPDATE epdprog.journals SET resting = false, heard_at = '2000-01-01'")
    assert at("b", "one")["result"] == "already-done"


def test_a_scrapped_unit_is_refused_everywhere(factory):
    factory.job(panel=SSD)
    tear(factory, "a", 1, bits_of=1)
    epdprog("ledger", "scrap", "a.db", "--serial=1")
    factory.sync("a")
    assert "was scrapped" in at("b", "torn", status=4)["message"]


def test_a_finished_panel_without_an_id_is_known_elsewhere(factory):
    factory.job(id=None)
    at("a", make_panel("one"))
    assert at("b", "one")["result"] == "already-done"


@pytest.mark.parametrize("id", ['"LOT7-{serial:5}"', None])
def test_a_vcom_that_another_stations_burn_tore_is_not_kept(factory, id):
    factory.job(panel=SSD, vcom="-1.2V", id=id)
    stuck = "--fault=stuck-bit=2" if id else "--fault=stuck-bit=1"
    at("a", make_panel("torn", "--vcom=-0.5V", stuck, panel=SSD), status=5)
    factory.job(panel=SSD, vcom="keep", id=id)
    assert "left -0.4V in place of -1.2V" in at("b", "torn", status=4)["message"]


def test_an_unreadable_chip_that_another_station_burned_is_not_burned_again(factory):
    blind = {"panel": "GDEH029A1", "id": None, "no_readback": "true"}
    factory.job(vcom="-1.2V", bank_state="{waveform: fresh, vcom: fresh}", **blind)
    at("a", make_panel("one", panel="GDEH029A1"))
    factory.job(waveform=None, vcom="-1.7V", bank_state="fresh", **blind)
    assert "VCOM cell" in at("b", "one", status=4)["message"]


def test_a_running_station_is_heard_and_a_killed_one_is_not(factory):
    factory.job(panel=SSD, waveform=None, vcom=None)
    with running("-asim:" + make_panel("one", panel=SSD), "--loop", "--start=enter",
                 "--station=a", "--ledger=a.db") as process:
        process.stdin.write(b"\n")
        assert next_unit(process)["result"] == "pass"
        shutil.copy("one", "moved")
        assert at("b", "moved")["result"] == "already-done"
    assert "station a has not reported" in at("b", "moved", status=4)["message"]
    factory.sync("a")
    assert at("b", "moved")["result"] == "already-done"


def test_a_dry_run_takes_nothing_from_the_centre(factory):
    at("a")
    assert at("b", None, "--dry-run")["serial"] == 5
    assert (at("c")["serial"], Path("b.db").exists()) == (5, False)


def test_export_report_and_merge_take_the_url(factory):
    at("a", None, "--operator", "o'; DROP TABLE records; -- \udcff"), at("b")
    for options in [["--serial=5"], ["--id=LOT7-00001"], ["--since=2001-01-01", "--job=job.yaml"],
                    ["--unit", exported("a.db")[0]["unit"].upper()], ["--until=2001-01-01"]]:
        assert exported(factory.url, *options) == exported("a.db", "b.db", *options)
    assert (epdprog("ledger", "report", factory.url).out
            == epdprog("ledger", "report", "a.db", "b.db").out)
    epdprog("ledger", "merge", factory.url, "-o", "all.db")
    assert exported("all.db", "--contents") == exported("a.db", "b.db", "--contents")

    make_job()
    at("c")
    for options, rows in [(["--dry-run"], 2), ([], 3), ([], 3)]:
        result = epdprog("ledger", "merge", "c.db", "-o", factory.url, *options, status=1)
        assert "collision: serial 1" in result.out and len(factory.units()) == rows


@pytest.mark.parametrize("url", [
    "postgresql://epd:sesame@127.0.0.1:{}/x", "postgresql://epd:sesame/1@127.0.0.1:{}/x",
    "postgres://127.0.0.1:{}/x?password=sesame", "postgresql://127.0.0.1:{}/x?pass%77ord=sesame",
    "postgresql://127.0.0.1:{}/x?password=sesame%zz", "postgresql://epd:sesame@[127.0.0.1:{}"])
def test_a_password_is_refused_and_never_repeated(cluster, url):
    url = url.format(cluster.port)
    make_job()
    at("a")
    results = [epdprog(*command, status=2) for command in [
        ("run", "job.yaml", "--central", url), ("run", "job.yaml", "-asim:new", "--ledger", url),
        ("ledger", "export", url), ("ledger", "report", url), ("ledger", "scrap", url, "--id=1"),
        ("ledger", "merge", "a.db", "-o", url), ("ledger", "sync", "a.db", "--central", url)]]
    for central in (f'{{url: "{url}"}}', f'"{url}"', f'{{"{url}"}}', "{password: sesame}"):
        make_job(central=central)
        results.append(epdprog("run", "job.yaml", status=1))
    assert [result.err for result in results if "sesame" in result.err + result.out] == []


def test_a_later_schema_is_refused(factory):
    at("a")
    query(factory.url, "UPDATE epdprog.version SET version = 2")
    assert "get a newer release" in epdprog("ledger", "report", factory.url, status=2).err


def test_the_manuals_role_runs_a_line_and_cannot_alter_the_past(factory):
    url = factory.cluster.url(factory.database, user="epd")
    query(factory.url, "CREATE ROLE epd LOGIN")
    assert "may create a schema" in epdprog("ledger", "report", url, status=2).err
    epdprog("ledger", "report", factory.url)
    query(factory.url, re.search(r"```sql\n(GRANT.*?)```", (ROOT / "docs/centre.md").read_text(),
                                 re.DOTALL)[1])
    factory.job(id='"{scan}"')
    at("a", None, "--central", url, stdin="X1\n")
    assert factory.units() == [(1, "pass")]
    for table in ("records", "attempts", "contents", "leases", "claims"):
        assert "permission denied" in psql(url, f"DELETE FROM epdprog.{table}").stderr
    assert "permission denied" in psql(url, "UPDATE epdprog.records SET serial = 2").stderr
