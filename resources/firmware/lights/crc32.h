/* CRC-32 as in zlib. The table is in flash, since the pixels need the RAM. */
#pragma once

#define CRC_START 0xFFFFFFFF
/* Data followed by its own CRC always leaves this value. */
#define CRC_RESIDUE 0xDEBB20E3

/* A CRC is linear: each entry is the XOR of the entries for its index's bits. */
#define CRC_2(x) x, x ^ 0x77073096
#define CRC_4(x) CRC_2(x), CRC_2(x ^ 0xEE0E612C)
#define CRC_8(x) CRC_4(x), CRC_4(x ^ 0x076DC419)
#define CRC_16(x) CRC_8(x), CRC_8(x ^ 0x0EDB8832)
#define CRC_32(x) CRC_16(x), CRC_16(x ^ 0x1DB71064)
#define CRC_64(x) CRC_32(x), CRC_32(x ^ 0x3B6E20C8)
#define CRC_128(x) CRC_64(x), CRC_64(x ^ 0x76DC4190)

static const uint32_t CRC_TABLE[256] PROGMEM = {CRC_128(0), CRC_128(0xEDB88320)};

ALWAYS_INLINE uint32_t crc_add(uint32_t crc, uint8_t value) {
  return pgm_read_dword(&CRC_TABLE[(uint8_t)crc ^ value]) ^ (crc >> 8);
}
