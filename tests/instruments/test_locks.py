"""One lock for each instrument, however its address is spelt. Nothing is opened here."""

import pytest
from filelock import FileLock
from support.twins import station

from guardband.errors import GuardbandError
from guardband.instruments.address import address_key
from guardband.instruments.locks import in_use


def generator_at(resource, **keys):
    gen = {"driver": "agilent_33220a", "resource": resource, **keys}
    return station(gen=gen).instruments.values()


@pytest.mark.parametrize(
    ("one", "same", "other"),
    [
        ("USB0::0x0957::0x0407::MY1::INSTR", "USB::2391::1031::MY1::0", "USB::2391::1031::MY1::1"),
        ("TCPIP::h::hislip0::INSTR", "TCPIP::h::hislip0,4880::INSTR", "TCPIP::h::hislip0,4881"),
        ("PRLGX-TCPIP::h::INTFC", "PRLGX-TCPIP0::h::1234::INTFC", "PRLGX-TCPIP::h::1235::INTFC"),
        ("ASRL3::INSTR", "COM3", "COM30"),
    ],
)
def test_defaults_in_an_address_make_no_other_instrument(one, same, other):
    assert address_key(one) == address_key(same) != address_key(other)


def test_two_runs_cannot_share_a_prologix_adapter():
    adapter = "PRLGX-TCPIP::127.0.0.1::INTFC"
    with (
        in_use(generator_at("GPIB0::10::INSTR", adapter=adapter), "run A"),
        pytest.raises(GuardbandError, match="Prologix adapter of gen is in use by run A"),
        in_use(generator_at("GPIB0::11::INSTR", adapter=adapter), "run B"),
    ):
        pass


def test_a_lock_file_of_another_account_is_named(monkeypatch):
    def denied(*_, **__):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(FileLock, "acquire", denied)
    with (
        pytest.raises(GuardbandError, match=r"use-\w+\.lock .*Permission denied.*GUARDBAND_LOCKS"),
        in_use(generator_at("GPIB0::10::INSTR"), "a run"),
    ):
        pass


def test_a_folder_for_locks_that_cannot_be_made(monkeypatch, write):
    monkeypatch.setenv("GUARDBAND_LOCKS", str(write("file", "") / "locks"))
    with (
        pytest.raises(GuardbandError, match="GUARDBAND_LOCKS"),
        in_use(generator_at("GPIB0::10::INSTR"), "a run"),
    ):
        pass
