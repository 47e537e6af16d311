/*
 * Read and write cycles for a 120 ns part, at 62.5 ns a CPU cycle.
 * Between calls the chip is deselected and the data lines are inputs, pulled up so that an empty socket reads 0xFF.
 */
#pragma once

#define BUS_IDLE (CE | OE | WE)
#define BUS_READING WE
#define BUS_SELECTED (OE | WE)
#define BUS_WRITING OE

static void bus_init(void) {
  /* High first: as outputs they would otherwise start low, which selects the chip. */
  CONTROL_PORT = BUS_IDLE;
  CONTROL_DDR = BUS_IDLE;
  DATA_DDR = 0x00;
  DATA_PORT = 0xFF;
  ADDRESS_LOW_DDR = 0xFF;
  ADDRESS_MID_DDR = 0xFF;
  ADDRESS_HIGH_DDR = 0x7F;
}

/* A16-22, which stay as they are until the next call. */
ALWAYS_INLINE void bus_set_bank(uint8_t bank) { ADDRESS_HIGH_PORT = bank & 0x7F; }

ALWAYS_INLINE void bus_set_offset(uint16_t offset) {
  ADDRESS_LOW_PORT = offset;
  ADDRESS_MID_PORT = offset >> 8;
}

/*
 * A whole cycle, /CE included, since some chips toggle DQ6 only then.
 * 120 ns of access and up to 1.5 cycles in the input synchroniser need four cycles from `out` to `in`.
 */
ALWAYS_INLINE uint8_t bus_read(void) {
  uint8_t value;
  __asm__ volatile("out %[control], %[reading]\n rjmp .+0\n nop\n in %[value], %[pin]\n out %[control], %[idle]"
                   : [value] "=&r"(value)
                   : [control] "I"(_SFR_IO_ADDR(CONTROL_PORT)), [pin] "I"(_SFR_IO_ADDR(DATA_PIN)),
                     [reading] "r"((uint8_t)BUS_READING), [idle] "r"((uint8_t)BUS_IDLE));
  return value;
}

ALWAYS_INLINE uint8_t bus_read_at(uint16_t offset) {
  bus_set_offset(offset);
  return bus_read();
}

ALWAYS_INLINE void bus_begin_writes(void) {
  CONTROL_PORT = BUS_SELECTED;
  DATA_DDR = 0xFF;
}

/* One cycle of /WE low meets the 50 ns that the part needs. */
ALWAYS_INLINE void bus_write(uint16_t offset, uint8_t value) {
  bus_set_offset(offset);
  DATA_PORT = value;
  __asm__ volatile("out %[control], %[writing]\n out %[control], %[selected]" ::[control] "I"(_SFR_IO_ADDR(CONTROL_PORT)),
                   [writing] "r"((uint8_t)BUS_WRITING), [selected] "r"((uint8_t)BUS_SELECTED));
}

ALWAYS_INLINE void bus_end_writes(void) {
  CONTROL_PORT = BUS_IDLE;
  DATA_DDR = 0x00;
  DATA_PORT = 0xFF;
}
