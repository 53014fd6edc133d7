"""A Studio archive of one triangle, encrypted as PKWARE's APPNOTE.TXT describes in its section 6.1."""

import struct
import zlib

MODEL = b"3 4 0 0 0 0 10 0 10 0 0\n"


def encrypted(password, streamed=False):
    keys = [0x12345678, 0x23456789, 0x34567890]

    def advance(byte):
        def crc(value, byte):
            return zlib.crc32(bytes([byte]), value ^ 0xFFFFFFFF) ^ 0xFFFFFFFF
        keys[0] = crc(keys[0], byte)
        keys[1] = ((keys[1] + (keys[0] & 255)) * 134775813 + 1) & 0xFFFFFFFF
        keys[2] = crc(keys[2], keys[1] >> 24)

    for byte in password.encode():
        advance(byte)
    checksum, time, body = zlib.crc32(MODEL), 0x5A00, bytearray()
    for byte in b"eleven byte" + bytes([time >> 8 if streamed else checksum >> 24]) + zlib.compress(MODEL)[2:-4]:
        body.append(byte ^ ((keys[2] | 2) * ((keys[2] | 2) ^ 1) >> 8 & 255))
        advance(byte)
    facts = struct.pack("<5H3I2H", 20, 9 if streamed else 1, 8, time, 33, checksum, len(body), len(MODEL), 9, 0)
    local, record = b"PK\3\4" + facts + b"model.ldr" + body, b"PK\1\2\24\0" + facts + bytes(14) + b"model.ldr"
    return local + record + b"PK\5\6" + struct.pack("<4H2IH", 0, 0, 1, 1, len(record), len(local), 0)
