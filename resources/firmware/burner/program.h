/* Programming byte by byte, where a burn spends most of its time. */
#pragma once

/* One cycle of /WE low meets the 50 ns that the part needs. The control values are in r18 and r19. */
#define FAST_WRITE(address, value) \
  "out %[low], %A[" address "]\n out %[mid], %B[" address "]\n out %[data], " value "\n" \
  "out %[control], r18\n out %[control], r19\n"

/*
 * Polls the address on the bus until it reads `previous`, then at once starts the next byte. Returns false, with no
 * write made, if that takes over 160 µs. The chip stands idle from the last `in` to the last /WE, so whatever can be
 * is loaded before. While the chip is busy DQ7 is the opposite of the data's, so a read that equals the data means done.
 */
ALWAYS_INLINE bool program_when_ready(uint8_t previous, bool polls, uint16_t unlock1, uint16_t unlock2, uint16_t offset,
                                      uint8_t value) {
  uint8_t tries;
  __asm__ volatile(
      "ldi r18, %[writing]\n ldi r19, %[selected]\n ldi r20, %[reading]\n ldi r21, %[idle]\n"
      "ldi r22, 0xAA\n ldi r23, 0x55\n ldi r30, %[program]\n ldi r31, 0xFF\n ldi %[tries], 255\n"
      ".if %[polls]\n"
      "1: out %[control], r21\n out %[control], r20\n dec %[tries]\n breq 2f\n nop\n"
      "in r0, %[pin]\n out %[control], r19\n cp r0, %[previous]\n brne 1b\n"
      ".else\n out %[control], r19\n .endif\n"
      "out %[ddr], r31\n"
      FAST_WRITE("unlock1", "r22") FAST_WRITE("unlock2", "r23") FAST_WRITE("unlock1", "r30") FAST_WRITE("offset", "%[value]")
      "2: out %[control], r21\n out %[ddr], __zero_reg__\n out %[data], r31"
      : [tries] "=&d"(tries)
      : [previous] "r"(previous), [unlock1] "r"(unlock1), [unlock2] "r"(unlock2), [offset] "r"(offset), [value] "r"(value),
        [polls] "n"(polls), [writing] "n"(BUS_WRITING), [selected] "n"(BUS_SELECTED), [reading] "n"(BUS_READING),
        [idle] "n"(BUS_IDLE), [program] "n"(COMMAND_PROGRAM), [low] IO(ADDRESS_LOW_PORT), [mid] IO(ADDRESS_MID_PORT),
        [data] IO(DATA_PORT), [ddr] IO(DATA_DDR), [pin] IO(DATA_PIN), [control] IO(CONTROL_PORT)
      : "r18", "r19", "r20", "r21", "r22", "r23", "r30", "r31");
  return tries;
}

/*
 * Starts one byte after another, the first of which is not 0xFF, and receives the next request while the chip is busy.
 * Returns how many bytes come before the last one started, which is still to be waited for.
 */
static NEVER_INLINE uint16_t program_quickly(const chip_t *chip, uint16_t offset, const uint8_t *data, uint16_t length) {
  const uint16_t unlock1 = chip->unlock1, unlock2 = chip->unlock2, first = offset, end = offset + length;
  receiver_t receiver = rx;
  uint8_t previous = *data++;
  program_when_ready(0, false, unlock1, unlock2, offset, previous);
  while (++offset != end) {
    const uint8_t value = *data++;
    rx_step(&receiver);
    if (RARELY(value == 0xFF)) continue;
    if (RARELY(!program_when_ready(previous, true, unlock1, unlock2, offset, value))) break;
    previous = value;
  }
  rx = receiver;
  return bus_offset() - first;
}

static void program_slowly(const chip_t *chip, uint16_t offset, uint8_t value) {
  link_hold();
  flash_command(chip, chip->unlock1, COMMAND_PROGRAM);
  bus_write_alone(offset, value);
  link_release();
  rx_step(&rx);
}

static chip_result_t program_finish(const chip_t *chip, uint8_t value) {
  for (uint8_t polls = 128; polls; polls--) {
    if (bus_read() == value) return CHIP_DONE;
  }
  return flash_wait(value, chip->deadline_us, true);
}

/* Programs a block inside the bank on the bus. A failure leaves its address on the bus. */
static chip_result_t program_block(const chip_t *chip, uint16_t offset, const uint8_t *data, uint16_t length) {
  for (uint16_t index = 0; index < length; index++) {
    if (data[index] == 0xFF) continue;
    if (bus_slow) program_slowly(chip, offset + index, data[index]);
    else index += program_quickly(chip, offset + index, data + index, length - index);
    chip_result_t result = program_finish(chip, data[index]);
    if (result != CHIP_DONE) return result;
  }
  return CHIP_DONE;
}
