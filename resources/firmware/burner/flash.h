/* The JEDEC command set and status polling (AMD Am29F016B datasheet; AMD note 22152 on the status bits). */
#pragma once

#define COMMAND_ERASE_CHIP 0x10
#define COMMAND_ERASE_SECTOR 0x30
#define COMMAND_ERASE_SETUP 0x80
#define COMMAND_IDENTIFY 0x90
#define COMMAND_PROGRAM 0xA0
#define COMMAND_RESET 0xF0
#define DQ5_GAVE_UP 0x20
#define DQ6_TOGGLE 0x40

#define POLL_US 16
#define POLLS_PER_BUSY_REPLY (100000 / POLL_US)

ALWAYS_INLINE void flash_unlock(uint16_t unlock1, uint16_t unlock2) {
  bus_write(unlock1, 0xAA);
  bus_write(unlock2, 0x55);
}

/* Unlocks, then writes one command byte. */
static void flash_command(const chip_t *chip, uint16_t offset, uint8_t command) {
  bus_begin_writes();
  flash_unlock(chip->unlock1, chip->unlock2);
  bus_write(offset, command);
  bus_end_writes();
}

static void flash_write_alone(uint8_t value) {
  bus_begin_writes();
  bus_write(0, value);
  bus_end_writes();
}

static bool flash_toggles(void) {
  uint8_t first = bus_read();
  return (first ^ bus_read()) & DQ6_TOGGLE;
}

/*
 * Polls the address on the bus until the chip is no longer busy, telling the host that we are alive.
 * Time is counted in delays, so the wait is never shorter than the deadline.
 */
static chip_result_t flash_wait(uint8_t wanted, uint32_t deadline_us) {
  static uint16_t polls_since_reply;
  for (uint32_t polls_left = deadline_us / POLL_US + 1; flash_toggles(); polls_left--) {
    /* DQ5 may be a bit of the data, if the chip has just finished. */
    if ((bus_read() & DQ5_GAVE_UP) && flash_toggles()) return CHIP_GAVE_UP;
    if (!polls_left) return CHIP_TIMED_OUT;
    if (++polls_since_reply == POLLS_PER_BUSY_REPLY) {
      polls_since_reply = 0;
      tx_frame(0, REPLY_BUSY, NULL, 0);
    }
    _delay_us(POLL_US);
  }
  return bus_read() == wanted ? CHIP_DONE : CHIP_WRONG_DATA;
}

/*
 * Brings the chip to reading from whatever a reset of the board left it in. A chip that waits for a byte
 * to program would take the reset command for it, so 0xFF, which changes no cell, goes first.
 */
static chip_result_t flash_settle(uint32_t deadline_us) {
  flash_write_alone(0xFF);
  chip_result_t result = flash_wait(0xFF, deadline_us);
  flash_write_alone(COMMAND_RESET);
  return result;
}

/* While the chip is busy DQ7 is the opposite of the data's, so a read that equals the data means done. */
ALWAYS_INLINE bool flash_finishes_soon(uint8_t value) {
  for (uint8_t polls = 32; polls; polls--) {
    if (bus_read() == value) return true;
  }
  return false;
}

/* Programs a block inside the bank on the bus, and receives the next request meanwhile. Leaves `offset` at a failure. */
static __attribute__((noinline)) chip_result_t flash_program(const chip_t *chip, uint16_t *offset, const uint8_t *data,
                                                             uint16_t length) {
  const uint16_t unlock1 = chip->unlock1, unlock2 = chip->unlock2;
  const uint8_t *end = data + length;
  for (uint16_t at = *offset; data != end; at++) {
    uint8_t value = *data++;
    if (value == 0xFF) continue;
    bus_begin_writes();
    flash_unlock(unlock1, unlock2);
    bus_write(unlock1, COMMAND_PROGRAM);
    bus_write(at, value);
    bus_end_writes();
    rx_step();
    if (__builtin_expect(flash_finishes_soon(value), true)) continue;
    chip_result_t result = flash_wait(value, chip->deadline_us);
    if (result != CHIP_DONE) {
      *offset = at;
      return result;
    }
  }
  return CHIP_DONE;
}
