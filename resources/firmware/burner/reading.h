/* Loops over a range inside the bank on the bus. No length is 0. */
#pragma once

typedef struct {
  crc_t crc;
  uint8_t sums[3];
} digest_t;

static void read_into(uint8_t *target, uint16_t offset, uint16_t length) {
  do *target++ = bus_read_at(offset++);
  while (--length);
}

static void read_to_link(crc_t *crc, uint16_t offset, uint16_t length) {
  do tx_byte(crc, bus_read_at(offset++));
  while (--length);
}

/* How many times the range begins with the value. */
static uint16_t count_equal(uint8_t value, uint16_t offset, uint16_t length) {
  uint16_t count = 0;
  while (count < length && bus_read_at(offset + count) == value) count++;
  return count;
}

/* For how many bytes the range is like the data. */
static uint16_t count_alike(const uint8_t *data, uint16_t offset, uint16_t length) {
  uint16_t count = 0;
  while (count < length && bus_read_at(offset + count) == data[count]) count++;
  return count;
}

static void digest_add(digest_t *digest, uint16_t offset, uint16_t length) {
  do {
    uint8_t value = bus_read_at(offset++);
    crc_add(&digest->crc, value);
    __asm__("add %0, %3\n adc %1, %0\n adc %2, %1"
            : "+r"(digest->sums[0]), "+r"(digest->sums[1]), "+r"(digest->sums[2])
            : "r"(value));
  } while (--length);
}
