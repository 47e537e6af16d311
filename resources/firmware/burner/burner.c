/* The burner's core: takes requests in order and carries them out. The Makefile names the board's file. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/power.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>
#include <util/delay.h>

/* All of the firmware is one translation unit, so that the loop over a block's bytes makes no call. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

#include BOARD_FILE
#include "bus.h"
#include "crc32.h"
#include "protocol.h"
#include "frames.h"
#include "flash.h"

#define MAX_PROBES 256

/* False from a damaged frame or a failure until the next hello, so that nothing is ever done out of order. */
static bool in_step;
static uint8_t sequence;
/* Until an identify has settled it, the chip may be halfway through a command from before our reset. */
static bool settled;

static void reply(uint8_t type, const void *payload, uint16_t length) { tx_frame(sequence, type, payload, length); }

static void reply_result(chip_result_t result, address_t address, uint8_t wanted) {
  if (result == CHIP_DONE) return reply(REPLY_DONE, NULL, 0);
  flash_write_alone(COMMAND_RESET);
  failure_reply_t failure = {result, address, wanted, bus_read_at(address.offset)};
  reply(REPLY_FAILED, &failure, sizeof failure);
  in_step = false;
}

static bool fits_bank(address_t address, uint16_t length) { return length && length - 1 <= (uint16_t)~address.offset; }

static bool hello(const uint8_t *nonce, uint16_t length) {
  hello_reply_t answer = {{'W', 'B', 'R', 'N'}, 0, PROTOCOL_VERSION, BOARD_ID, MAX_BLOCK, LINK_WINDOW};
  if (length < sizeof answer.nonce) return false;
  memcpy(&answer.nonce, nonce, sizeof answer.nonce);
  reply(REPLY_HELLO, &answer, sizeof answer);
  in_step = true;
  return true;
}

static void read_probes(const address_t *address, uint16_t count, crc_t *crc) {
  for (; count; count--, address++) {
    bus_set_bank(address->bank);
    tx_byte(crc, bus_read_at(address->offset));
  }
}

/* Reads the same addresses as memory and as ID, so that the host can tell an ID from the ROM's contents. */
static bool identify(const identify_request_t *request, uint16_t length) {
  uint16_t count = (length - sizeof *request) / sizeof(address_t);
  if (length < sizeof *request || count > MAX_PROBES) return false;
  if (flash_settle(request->chip.deadline_us) == CHIP_TIMED_OUT) {
    reply_result(CHIP_TIMED_OUT, (address_t){0, 0}, 0xFF);
    return true;
  }
  settled = true;
  crc_t crc = tx_begin(sequence, REPLY_DONE);
  read_probes(request->addresses, count, &crc);
  bus_set_bank(0);
  flash_command(&request->chip, request->chip.unlock1, COMMAND_IDENTIFY);
  _delay_us(10);
  read_probes(request->addresses, count, &crc);
  flash_write_alone(COMMAND_RESET);
  tx_end(crc);
  return true;
}

static bool select_range(const range_request_t *request, uint16_t length) {
  if (length != sizeof *request || !fits_bank(request->address, request->length)) return false;
  bus_set_bank(request->address.bank);
  return true;
}

static __attribute__((noinline)) bool read(const range_request_t *request, uint16_t length) {
  if (!select_range(request, length)) return false;
  crc_t crc = tx_begin(sequence, REPLY_DONE);
  uint16_t offset = request->address.offset;
  const uint16_t end = offset + request->length;
  do tx_byte(&crc, bus_read_at(offset));
  while (++offset != end);
  tx_end(crc);
  return true;
}

/* Counts the 0xFF bytes that the range begins with. */
static __attribute__((noinline)) bool scan(const range_request_t *request, uint16_t length) {
  if (!select_range(request, length)) return false;
  uint16_t offset = request->address.offset;
  const uint16_t end = offset + request->length;
  while (bus_read_at(offset) == 0xFF && ++offset != end) {
  }
  uint16_t blank = offset - request->address.offset;
  reply(REPLY_DONE, &blank, sizeof blank);
  return true;
}

static bool program(const write_request_t *request, uint16_t length) {
  if (length < sizeof *request || !fits_bank(request->address, length - sizeof *request)) return false;
  address_t address = request->address;
  bus_set_bank(address.bank);
  chip_result_t result = flash_program(&request->chip, &address.offset, request->data, length - sizeof *request);
  reply_result(result, address, request->data[address.offset - request->address.offset]);
  return true;
}

static bool erase(const write_request_t *request, uint16_t length, uint8_t command) {
  if (length != sizeof *request) return false;
  const chip_t *chip = &request->chip;
  bus_set_bank(request->address.bank);
  flash_command(chip, chip->unlock1, COMMAND_ERASE_SETUP);
  flash_command(chip, command == COMMAND_ERASE_CHIP ? chip->unlock1 : request->address.offset, command);
  bus_set_offset(request->address.offset);
  reply_result(flash_wait(0xFF, chip->deadline_us), request->address, 0xFF);
  return true;
}

/* Returns false, having done nothing, if the request is unknown or malformed. */
static bool carry_out(uint8_t type, const void *payload, uint16_t length) {
  if (type == REQUEST_HELLO) return hello(payload, length);
  if (type == REQUEST_IDENTIFY) return identify(payload, length);
  if (!settled) {
    reply(REPLY_STARTED, NULL, 0);
    in_step = false;
    return true;
  }
  switch (type) {
    case REQUEST_READ: return read(payload, length);
    case REQUEST_SCAN: return scan(payload, length);
    case REQUEST_PROGRAM: return program(payload, length);
    case REQUEST_ERASE_SECTOR: return erase(payload, length, COMMAND_ERASE_SECTOR);
    case REQUEST_ERASE_CHIP: return erase(payload, length, COMMAND_ERASE_CHIP);
    default: return false;
  }
}

static void cpu_init(void) {
  MCUSR = 0;
  wdt_disable();
  /* A Teensy's fuses start it at an eighth of its clock. */
  clock_prescale_set(clock_div_1);
  /* JTAG holds F4-F7 until this bit is written twice within four cycles. */
  __asm__ volatile("out %0, %1\n out %0, %1" ::"I"(_SFR_IO_ADDR(MCUCR)), "r"((uint8_t)_BV(JTD)));
  set_sleep_mode(SLEEP_MODE_IDLE);
  sleep_enable();
}

int main(void) {
  cli();
  cpu_init();
  bus_init();
  crc_init();
  rx_restart(&slots[0]);
  link_init();
  if (BOARD_RESETS_ON_OPEN) reply(REPLY_STARTED, NULL, 0);

  for (;;) {
    uint16_t length;
    const frame_t *frame = rx_take(&length);
    if (frame && (frame->type == REQUEST_HELLO || (in_step && frame->sequence == (uint8_t)(sequence + 1)))) {
      sequence = frame->sequence;
      if (carry_out(frame->type, frame->payload, length)) continue;
      reply(REPLY_UNSUPPORTED, NULL, 0);
    } else if (in_step) {
      reply(REPLY_REJECTED, NULL, 0);
    }
    in_step = false;
  }
}
