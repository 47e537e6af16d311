/* The messages of docs/burner-protocol.md. An AVR pads no struct and is little-endian, like the wire. */
#pragma once

#define PROTOCOL_VERSION 1

enum {
  REQUEST_HELLO = 0x01,
  REQUEST_IDENTIFY = 0x02,
  REQUEST_READ = 0x03,
  REQUEST_SCAN = 0x04,
  REQUEST_PROGRAM = 0x05,
  REQUEST_ERASE_SECTOR = 0x06,
  REQUEST_ERASE_CHIP = 0x07,

  REPLY_DONE = 0x80,
  REPLY_HELLO = 0x81,
  REPLY_FAILED = 0x82,
  REPLY_BUSY = 0x83,
  REPLY_REJECTED = 0x84,
  REPLY_UNSUPPORTED = 0x85,
  REPLY_STARTED = 0x86,
};

typedef enum { CHIP_DONE, CHIP_GAVE_UP, CHIP_TIMED_OUT, CHIP_WRONG_DATA } chip_result_t;

typedef struct {
  uint16_t offset;
  uint8_t bank;
} address_t;

typedef struct {
  uint16_t unlock1;
  uint16_t unlock2;
  uint32_t deadline_us;
} chip_t;

typedef struct {
  address_t address;
  uint16_t length;
} range_request_t;

typedef struct {
  chip_t chip;
  address_t addresses[];
} identify_request_t;

typedef struct {
  chip_t chip;
  address_t address;
  uint8_t data[];
} write_request_t;

typedef struct {
  char magic[4];
  uint32_t nonce;
  uint8_t version;
  uint8_t board;
  uint16_t max_block;
  uint16_t window;
} hello_reply_t;

typedef struct {
  uint8_t result;
  address_t address;
  uint8_t wanted;
  uint8_t read;
} failure_reply_t;
