"""The files of ECG carts, and the limb leads that some of them leave out."""

import base64
import gzip
import shutil
import zlib

import numpy as np
import pydicom
import pytest

from cardiodyn.errors import InputError
from cardiodyn.jobs.own_files import open_own_file, register
from cardiodyn.records.files import list_folder, open_file
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.hospital import carts
from cardiodyn.records.leads import TWELVE_LEADS, can_give, with_leads

EIGHT = ("I", "II", "V1", "V2", "V3", "V4", "V5", "V6")
COUNTS = np.random.default_rng(0).integers(-200, 200, (8, 1000)).astype("<i2")


def muse(crc_error=0, kinds=("Median", "Rhythm")):
    def lead(name, counts):
        data = counts.tobytes()
        return (
            f"<LeadData><LeadID>{name}</LeadID><LeadAmplitudeUnitsPerBit>5"
            "</LeadAmplitudeUnitsPerBit><LeadAmplitudeUnits>MICROVOLTS</LeadAmplitudeUnits>"
            f"<LeadDataCRC32>{zlib.crc32(data) + crc_error}</LeadDataCRC32>"
            f"<WaveFormData>{base64.b64encode(data).decode()}</WaveFormData></LeadData>"
        )

    waveforms = "".join(
        f"<Waveform><WaveformType>{kind}</WaveformType><SampleBase>500</SampleBase>"
        + "".join(map(lead, EIGHT, COUNTS if kind == "Rhythm" else COUNTS[:, :300]))
        + "</Waveform>"
        for kind in kinds
    )
    patient = "<PatientDemographics><PatientLastName>Roe</PatientLastName></PatientDemographics>"
    return f'<?xml version="1.0"?><RestingECG>{patient}{waveforms}</RestingECG>'


def philips(seconds):
    values = " ".join(map(str, np.arange(2 * 500 * seconds) % 97))
    return (
        "<restingecgdata><documentinfo><documenttype>SierraECG</documenttype><documentversion>1.04"
        "</documentversion></documentinfo><dataacquisition><signalcharacteristics/>"
        '</dataacquisition><waveforms><parsedwaveforms dataencoding="Plain" leadlabels="I II" '
        f'samplespersecond="500" resolution="5" durationperchannel="{1000 * seconds}">{values}'
        "</parsedwaveforms></waveforms></restingecgdata>"
    )


@pytest.fixture
def saved(tmp_path):
    def save(text, name="cart.xml", encoding="utf-8"):
        content = text.encode(encoding)
        (tmp_path / name).write_bytes(gzip.compress(content) if name.endswith(".gz") else content)
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", ["cart.xml", "cart.XML.gz", "cart"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_rhythm_strip_is_read_in_millivolts(saved, nameless, name, encoding):
    recording = nameless(open_file(saved(muse(), name, encoding)))
    assert (recording.name, recording.leads, recording.fs_hz) == ("cart", EIGHT, 500)
    assert np.allclose(recording.signals, COUNTS * 0.005)


@pytest.mark.parametrize(("seconds", "kept"), [(10, 10), (11, 10), (20, 20)])
def test_only_an_eleventh_second_is_cut_from_a_philips_file(saved, seconds, kept):
    recording = open_file(saved(philips(seconds)))
    assert recording.duration_s == kept
    assert any("calibration" in note for note in recording.notes) == (kept < seconds)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (muse(crc_error=1), "fails its checksum"),
        (muse(kinds=["Median"]), "no rhythm strip"),
        (muse()[:3000], "looks like GE MUSE XML, but is damaged"),
        (muse().replace("<LeadID>I<", "<LeadID>Roe<").replace("Data>", "Data>!"), "is damaged"),
        (muse().replace("?>", '?><!DOCTYPE RestingECG [<!ENTITY a "Roe">]>', 1), "is damaged"),
        ('<?xml version="1.0"?><Roe>1</Roe>', "is XML, but not"),
    ],
    ids=["checksum", "median", "cut", "base64", "entity", "other"],
)
def test_a_bad_file_gets_its_cause_and_none_of_its_words(saved, text, cause):
    with pytest.raises(InputError, match=cause) as raised:
        open_file(saved(text))
    assert "Roe" not in str(raised.value)
    assert raised.value.__cause__ is None


def test_the_size_is_checked_before_parsing(saved, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WHOLE_BYTES", 1000)
    with pytest.raises(InputError, match="the limit is 1,000"):
        open_file(saved(muse()[:3000]))


def test_without_the_extra_the_format_and_the_command_are_named(saved, monkeypatch):
    monkeypatch.setattr(carts, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"is GE MUSE XML.*`hospital`.*pip install"):
        open_file(saved(muse()))


def test_a_folder_lists_the_carts_xml_and_no_other(saved, tmp_path):
    ours = [saved(muse(), "a.xml"), saved(philips(10), "b.xml.gz")]
    other = saved('<?xml version="1.0"?><notes/>', "notes.xml")
    listing = list_folder(tmp_path)
    assert (listing.recordings, listing.passed_over) == (ours, [other])


def test_a_rate_is_not_rounded(samples, tmp_path):
    dicom = pydicom.dcmread(samples / "more/waveform.dcm")
    for group in dicom.WaveformSequence:
        group.SamplingFrequency = "128.4"
    dicom.save_as(tmp_path / "r.dcm")
    aecg = (samples / "more/aecg.xml").read_text()
    (tmp_path / "r.xml").write_text(aecg.replace('value="0.002"', 'value="0.00778816"'))
    assert [open_file(tmp_path / name).fs_hz for name in ("r.dcm", "r.xml")] == [128.4, 128.4]


def test_a_changed_byte_in_an_scp_file_fails_its_checksum(samples, tmp_path):
    content = bytearray((samples / "more/scp-huffman.scp").read_bytes())
    content[0] ^= 1
    (tmp_path / "r.scp").write_bytes(content)
    with pytest.raises(InputError, match="fails its checksum"):
        open_file(tmp_path / "r.scp")


def test_the_derived_leads_are_those_that_a_cart_stores(samples):
    eight, twelve = (open_file(samples / "more" / name) for name in ("aecg.xml", "waveform.dcm"))
    derived = with_leads(eight, twelve.leads)
    assert derived.leads == twelve.leads
    assert np.allclose(derived.signals, twelve.signals, atol=0.011)
    assert not can_give(["V7"], EIGHT)
    assert not can_give(["III"], ["I", "V1"])


def test_eight_and_twelve_leads_share_a_cohort(saved, tmp_path):
    cart = saved(muse())
    twelve = open_own_file(cart, {})
    assert twelve.leads == TWELVE_LEADS
    assert np.allclose(twelve.signals[2], (COUNTS[1] - COUNTS[0]) * 0.005)
    assert open_own_file(cart, {"leads": EIGHT}).leads == EIGHT

    table = tmp_path / "a.csv"
    np.savetxt(table, COUNTS.T[:, ::-1], "%d", ",", header=",".join(EIGHT[::-1]), comments="")
    shutil.copy(cart, tmp_path / "b.xml")
    files = {
        "a": {"path": table, "hints": {"fs_hz": 500}},
        "b": {"path": tmp_path / "b.xml", "hints": {}},
    }
    assert [entry["leads"] for entry in register(files, files).values()] == [[*TWELVE_LEADS]] * 2
