/* Programming byte by byte, where a burn spends most of its time. */
#pragma once

/* While the chip is busy DQ7 is the opposite of the data's, so a read that equals the data means done. */
static bool program_finishes_soon(uint8_t value) {
  for (uint8_t polls = 128; polls; polls--) {
    if (bus_read() == value) return true;
  }
  return false;
}

/* Programs a block inside the bank on the bus, and receives the next request meanwhile. Leaves `offset` at a failure. */
static chip_result_t program_block(const chip_t *chip, uint16_t *offset, const uint8_t *data, uint16_t length) {
  for (; length; length--, ++*offset) {
    uint8_t value = *data++;
    if (value == 0xFF) continue;
    flash_command(chip, chip->unlock1, COMMAND_PROGRAM);
    bus_write_alone(*offset, value);
    rx_step();
    if (program_finishes_soon(value)) continue;
    chip_result_t result = flash_wait(value, chip->deadline_us, true);
    if (result != CHIP_DONE) return result;
  }
  return CHIP_DONE;
}
