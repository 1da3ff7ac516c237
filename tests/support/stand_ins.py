"""Stand-ins for the C libraries under pyvisa-py: libusb and linux-gpib. No device is reached."""

import errno
import importlib
import struct
import sys
from array import array
from contextlib import suppress
from types import SimpleNamespace

import pytest
import pyvisa_py
from pyvisa_py.sessions import Session
from support.bridges import Instrument


def load_anew(patch, name):
    """pyvisa-py looks for a bus's library just once, as its module for that bus is imported."""
    patch.setattr(Session, "_session_classes", dict(Session._session_classes))
    patch.setattr(pyvisa_py, name, None, raising=False)
    patch.setitem(sys.modules, f"pyvisa_py.{name}", None)
    del sys.modules[f"pyvisa_py.{name}"]
    importlib.import_module(f"pyvisa_py.{name}")


class _Descriptor(SimpleNamespace):
    def __getattr__(self, name):
        return 0


class Usb:
    """A back end for pyusb, with USBTMC devices that have one bulk endpoint each way."""

    def __init__(self, patch):
        self.usb = pytest.importorskip("usb")
        self.devices, self.write_waits = [], set()
        importlib.import_module("usb.backend.libusb1")
        patch.setattr(self.usb.backend.libusb1, "get_backend", lambda: self)
        load_anew(patch, "usb")

    def plug(self, resource):
        device = Instrument(resource)
        device.serial, device.request, device.message = f"SIM{len(self.devices)}", None, b""
        self.devices.append(device)
        return f"USB0::0x0957::0x0407::{device.serial}::INSTR"

    def close(self):
        for device in self.devices:
            device.close()

    def enumerate_devices(self):
        return self.devices

    def get_device_descriptor(self, device):
        return _Descriptor(idVendor=0x0957, idProduct=0x0407, iSerialNumber=1, bNumConfigurations=1)

    def get_configuration_descriptor(self, device, configuration):
        return _Descriptor(bNumInterfaces=1, bConfigurationValue=1)

    def get_interface_descriptor(self, device, interface, alternative, configuration):
        if alternative:
            raise IndexError
        return _Descriptor(bNumEndpoints=2, bInterfaceClass=0xFE, bInterfaceSubClass=3)

    def get_endpoint_descriptor(self, device, endpoint, *_):
        address = (0x02, 0x86)[endpoint]
        return _Descriptor(bEndpointAddress=address, bmAttributes=2, wMaxPacketSize=64)

    def open_device(self, device):
        with suppress(ConnectionError):  # plugged in again, it has no memory of the lost link
            while device.listen():
                pass
        return device

    def get_configuration(self, device):
        return 1

    def _nothing(self, *_):
        return False

    close_device = claim_interface = release_interface = is_kernel_driver_active = _nothing
    intr_write = intr_read = iso_write = iso_read = None

    def ctrl_transfer(self, device, kind, request, value, index, data, timeout):
        if request == 6:  # GET_DESCRIPTOR, of the languages or of the serial number
            text = device.serial.encode("utf-16-le") if value & 0xFF else b"\x09\x04"
            reply = bytes([2 + len(text), 3]) + text
        elif request == 7:  # GET_CAPABILITIES
            reply = b"\x01" + bytes(23)
        else:  # INITIATE_ABORT_BULK_IN: no transfer is in progress
            reply = b"\x81\x00"
        data[: len(reply)] = array("B", reply)
        return len(reply)

    def bulk_write(self, device, endpoint, interface, data, timeout):
        self.write_waits.add(timeout)
        kind, tag, size, last = struct.unpack_from("<BBxxIB", data)
        if kind == 2:  # REQUEST_DEV_DEP_MSG_IN
            device.request = (tag, size)
            return len(data)
        device.message += data[12 : 12 + size].tobytes()
        if last:
            message, device.message = device.message, b""
            self._try(device.write, message)
        return len(data)

    def bulk_read(self, device, endpoint, interface, buffer, timeout):
        tag, size = device.request
        if (part := self._try(device.read, size, timeout / 1000)) is None:
            raise self.usb.core.USBTimeoutError("Operation timed out", -7, errno.ETIMEDOUT)
        data, ended = part
        reply = struct.pack("<BBBxIBxxx", 2, tag, ~tag & 255, len(data), ended) + data
        buffer[: len(reply)] = array("B", reply)
        return len(reply)

    def _try(self, action, *arguments):
        try:
            return action(*arguments)
        except OSError:
            raise self.usb.core.USBError("No such device", -4, errno.ENODEV) from None


class _GpibError(Exception):
    pass


class LinuxGpib:
    """The modules `gpib` and `Gpib` of linux-gpib, with one board."""

    _WAITS = (0, *(step * 10.0**power for power in range(-5, 4) for step in (1, 3)))
    _END, _TIMO, _ERR = 0x2000, 0x4000, 0x8000

    def __init__(self, patch):
        bus = self
        self.devices = {}

        class Gpib:
            def __init__(self, name, pad=None, timeout=13, **_):
                self.pad, self.wait, self.status, self.count = pad, timeout, 0, 0

            def timeout(self, code):
                self.wait = code

            def ask(self, option):
                return self.wait

            def ibsta(self):
                return self.status

            def ibcnt(self):
                return self.count

            def clear(self):
                self._try(Instrument.clear)

            def write(self, data):
                self._try(Instrument.write, data)
                self.count = len(data)

            def read(self, most):
                if (part := self._try(Instrument.read, most, bus._WAITS[self.wait])) is None:
                    self.status = bus._ERR | bus._TIMO
                    raise _GpibError
                self.status = bus._END * part[1]
                return part[0]

            def close(self):
                pass

            def _try(self, action, *arguments):
                try:
                    return action(bus.devices[self.pad], *arguments)
                except (KeyError, OSError):
                    self.status = bus._ERR
                    raise _GpibError from None

        patch.setitem(sys.modules, "gpib_ctypes", None)
        patch.setitem(sys.modules, "gpib", SimpleNamespace(GpibError=_GpibError))
        patch.setitem(sys.modules, "Gpib", SimpleNamespace(Gpib=Gpib))
        load_anew(patch, "gpib")

    def plug(self, resource):
        self.devices[address := len(self.devices) + 1] = Instrument(resource)
        return f"GPIB0::{address}::INSTR"

    def close(self):
        for device in self.devices.values():
            device.close()
