/* CRC-32 as in zlib. The table is split by byte and aligned, so a step is four loads and no arithmetic on addresses. */
#pragma once

typedef struct {
  uint8_t byte[4]; /* least significant first */
} crc_t;

#define CRC_START ((crc_t){{0xFF, 0xFF, 0xFF, 0xFF}})

static uint8_t crc_table[4][256] __attribute__((aligned(256)));

static void crc_init(void) {
  for (uint16_t index = 0; index < 256; index++) {
    uint32_t entry = index;
    for (uint8_t bit = 0; bit < 8; bit++) entry = (entry >> 1) ^ (entry & 1 ? 0xEDB88320 : 0);
    for (uint8_t part = 0; part < 4; part++, entry >>= 8) crc_table[part][index] = entry;
  }
}

ALWAYS_INLINE void crc_add(crc_t *crc, uint8_t value) {
  __asm__("mov r30, %[value]\n eor r30, %[b0]\n ldi r31, hi8(%[table])\n"
          "ld %[b0], Z\n eor %[b0], %[b1]\n inc r31\n"
          "ld %[b1], Z\n eor %[b1], %[b2]\n inc r31\n"
          "ld %[b2], Z\n eor %[b2], %[b3]\n inc r31\n"
          "ld %[b3], Z"
          : [b0] "+r"(crc->byte[0]), [b1] "+r"(crc->byte[1]), [b2] "+r"(crc->byte[2]), [b3] "+r"(crc->byte[3])
          : [value] "r"(value), [table] "i"(crc_table)
          : "r30", "r31");
}

/* Data followed by its own CRC always leaves this value. */
ALWAYS_INLINE bool crc_is_residue(const crc_t *crc) {
  return crc->byte[0] == 0xE3 && crc->byte[1] == 0x20 && crc->byte[2] == 0xBB && crc->byte[3] == 0xDE;
}
