"""ObsPy's objects in memory give what their files do."""

import io
import re
import struct
from itertools import product
from math import ceil
from pathlib import Path

import numpy as np
import pytest
from conftest import need
from pandas.testing import assert_frame_equal

import anisopol

PERIODS = [30, 50]


@pytest.fixture(scope="module")
def obspy():
    return need("obspy")


@pytest.fixture
def stream(obspy, records):
    return obspy.read(records / "*.sac")


@pytest.fixture(scope="module")
def expected(records):
    table = anisopol.measure(records, PERIODS)
    assert table["event"].nunique() == 6
    return table


def assert_close(table, other, tolerance=1e-7):
    assert_frame_equal(table, other, rtol=0, atol=tolerance, check_dtype=False)


def metadata_of(obspy, stream):
    """An Inventory and a Catalog that say what the SAC headers do, which are then dropped."""
    inventories, events = obspy.core.inventory, obspy.core.event
    channels, quakes = {}, {}
    for trace in stream:
        sac = trace.stats.pop("sac")
        place = float(sac.stla), float(sac.stlo)
        response = inventories.Response.from_paz([0j, 0j], [-0.037 + 0.037j, -0.037 - 0.037j], 1e9)
        channels[trace.stats.channel] = inventories.Channel(
            trace.stats.channel, "", *place, 0, 0, sac.cmpaz, sac.cmpinc - 90, response=response
        )
        time = obspy.io.sac.util.get_sac_reftime(sac) + float(sac.o)
        origin = events.Origin(
            time=time, latitude=float(sac.evla), longitude=float(sac.evlo), depth=1e3 * sac.evdp
        )
        name = events.EventDescription(sac.kevnm, "earthquake name")
        quakes[sac.kevnm] = events.Event(origins=[origin], event_descriptions=[name])
    station = inventories.Station(stream[0].stats.station, *place, 0, list(channels.values()))
    network = inventories.Network(stream[0].stats.network, [station])
    return obspy.Inventory([network]), obspy.Catalog(list(quakes.values()))


def test_a_stream_with_sac_headers_is_measured_as_its_files_and_is_left_alone(stream, expected):
    before = stream.copy()
    assert_close(anisopol.measure(stream, PERIODS), expected)
    assert_close(anisopol.measure([stream[:4], *stream[4:]], PERIODS), expected)
    assert stream == before


def test_rotated_traces_are_not_turned_by_their_old_headers(obspy, stream):
    # ObsPy rotates only samples of the same instants, and these channels are staggered.
    for trace in stream:
        trace.interpolate(
            1, "lanczos", obspy.UTCDateTime(ceil(trace.stats.starttime.timestamp)), a=20
        )
    expected = anisopol.measure(stream, PERIODS)
    stream.rotate("->ZNE", inventory=metadata_of(obspy, stream.copy())[0])
    assert {trace.stats.channel for trace in stream} == {"LXZ", "LXN", "LXE"}
    assert_close(anisopol.measure(stream, PERIODS), expected, 1e-3)


@pytest.mark.parametrize("kind", [np.int32, ">f8", np.int64])
def test_an_inventory_and_a_catalog_are_as_their_files(obspy, stream, kind):
    inventory, catalog = metadata_of(obspy, stream)
    peak = max(abs(trace.data).max() for trace in stream)
    for trace in stream:
        trace.data = np.round(1e6 / peak * trace.data).astype(np.int32)
    stream.write("records.mseed")
    inventory.write("stations.xml", "STATIONXML")
    catalog.write("events.xml", "QUAKEML")
    of_files = anisopol.measure(
        "records.mseed", PERIODS, stations="stations.xml", events="events.xml"
    )
    for trace in stream:
        trace.data = trace.data.astype(kind)
    assert_close(anisopol.measure(stream, PERIODS, inventory=inventory, catalog=catalog), of_files)
    assert "XX.SYN..LXZ" in set(anisopol.inspect(inventory)["channel"])
    assert len(anisopol.inspect(catalog)) == 6


def test_a_response_that_obspy_has_removed_is_not_removed_again(obspy, stream, expected):
    inventory, catalog = metadata_of(obspy, stream)
    (vertical,) = inventory.select(channel="LXZ")[0][0]
    vertical.response.response_stages[0].stage_gain *= 2
    vertical.response.instrument_sensitivity.value *= 2
    # Samples so large that only ObsPy's log can tell them from counts.
    peak = max(abs(trace.data).max() for trace in stream)
    for trace in stream:
        trace.data = trace.data * (2e15 if trace.stats.channel == "LXZ" else 1e15) / float(peak)
    stream.remove_response(inventory, output="VEL", pre_filt=(0.002, 0.004, 0.2, 0.4))
    table = anisopol.measure(stream, PERIODS, inventory=inventory, catalog=catalog)
    hv = [one.query("observable == 'rayleigh_hv'")["value"].median() for one in (table, expected)]
    assert hv[0] == pytest.approx(hv[1], rel=0.01)


def test_a_masked_gap_is_a_gap(stream, expected):
    gapped = stream[0]
    gapped.data = np.ma.masked_array(gapped.data)
    middle = int(np.argmax(abs(gapped.data)))
    gapped.data[middle : middle + 60] = np.ma.masked
    table = anisopol.measure(stream, PERIODS)
    assert "gap" in set(anisopol.rejections(table)["reason"])
    assert len(table) < len(expected)


def test_a_stream_of_two_stations_gives_one_table(stream, expected):
    other = stream.copy()
    for trace in other:
        trace.stats.station = "TWIN"
    table = anisopol.measure(stream + other, PERIODS, out="both.csv")
    twin = table[table["station"] == "XX.TWIN"].reset_index(drop=True)
    assert_close(twin.drop(columns="station"), expected.drop(columns="station"))
    assert len(table) == 2 * len(expected)


@pytest.mark.filterwarnings("ignore")
def test_odd_traces_cost_only_their_events(obspy, stream, expected):
    with pytest.raises(anisopol.InputError, match="nothing to work on"):
        anisopol.measure(obspy.Stream(), PERIODS)
    stream[0].data[:] = np.nan
    stream[3].stats.sampling_rate = 0
    stream += obspy.Trace(np.array(list(b"a log"), dtype="S1"))
    stream += obspy.Trace()
    table = anisopol.measure(stream, PERIODS)
    assert table["event"].nunique() == 4
    assert "unreadable" in set(anisopol.rejections(table)["reason"])


def test_gimel_from_objects_is_gimel_from_files(obspy, external):
    folder, events = external / "gimel/sac", external / "gimel/CMTSOLUTION"
    stream = obspy.read(folder / "*.sac")
    of_files = anisopol.measure(folder, [40, 70])
    assert len(of_files) > 1000
    table = anisopol.measure(stream, [40, 70])
    assert_frame_equal(table, of_files, check_exact=True)
    assert_frame_equal(anisopol.rejections(table), anisopol.rejections(of_files))
    # ObsPy counts columns, and this file lacks the blank that starts each event's first line.
    padded = re.sub(rb"(?m)^(\w{3}) (\d{4})", rb" \1 \2", events.read_bytes())
    assert_close(
        anisopol.measure(stream, [40, 70], catalog=obspy.read_events(io.BytesIO(padded))),
        anisopol.measure(folder, [40, 70], events=events),
    )
    folder = external / "sks/gimel/sac"
    assert_close(anisopol.splitting(obspy.read(folder / "*.sac")), anisopol.splitting(folder))


def assert_read_as_by_obspy(obspy, record):
    (trace,) = obspy.read(io.BytesIO(record), "MSEED")
    Path("record.mseed").write_bytes(record)
    (row,) = anisopol.inspect("record.mseed").itertuples()
    assert (row.samples, row.start + "Z") == (len(trace), str(trace.stats.starttime))
    assert (row.first, row.rate) == pytest.approx((trace.data[0], trace.stats.sampling_rate), 1e-9)
    assert row.sum == pytest.approx(trace.data.sum(dtype=float), rel=1e-9)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("encoding", ["STEIM1", "STEIM2", "INT32"])
def test_miniseed_that_obspy_packs_is_read(obspy, encoding, order):
    random = np.random.default_rng(1)
    steps = np.concatenate([random.integers(-(2**n), 2**n, 50) for n in range(1, 27)])
    header = {"starttime": obspy.UTCDateTime("2016-12-30T23:59:58.123456"), "sampling_rate": 1.2345}
    packed = io.BytesIO()
    trace = obspy.Trace(np.cumsum(steps).astype(np.int32), header)
    trace.write(packed, "MSEED", encoding=encoding, byteorder=order, reclen=256)
    assert_read_as_by_obspy(obspy, packed.getvalue())


# From little-endian words of 24 bits, ObsPy gives numbers that 24 bits cannot hold.
@pytest.mark.parametrize(("encoding", "order"), [(12, ">"), *product([13, 14, 16, 30, 32], "<>")])
def test_the_old_networks_encodings_are_read_as_by_obspy(obspy, encoding, order):
    words = np.random.default_rng(encoding).integers(0, 0xB000 if encoding == 30 else 0x10000, 224)
    # With a correction of the clock that has not been applied.
    fields = (1991, 40, 1, 2, 3, 0, 40, 140, -10, 1, 0, 0, 0, 1, -12345, 64, 48)
    blockette = (1000, 0, encoding, order == ">", 9, 0)
    header = b"000001D OLD    LHZXX" + struct.pack(f"{order}2H4B2H2h4Bi4H4B", *fields, *blockette)
    assert_read_as_by_obspy(obspy, header.ljust(64, b"\0") + words.astype(f"{order}u2").tobytes())
