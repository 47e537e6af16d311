/* Frames in and out, as docs/burner-protocol.md describes them. One is received while the one before is carried out. */
#pragma once

#define FLAG 0x7E
#define ESCAPE 0x7D
#define ESCAPE_XOR 0x20

/* Smaller for a processor with less RAM. */
#ifndef MAX_BLOCK
#define MAX_BLOCK 1024
#endif
#define MAX_PAYLOAD (MAX_BLOCK + 16)
#define HEADER_SIZE 2
#define CRC_SIZE 4

typedef struct {
  uint8_t sequence;
  uint8_t type;
  uint8_t payload[MAX_PAYLOAD + CRC_SIZE];
} frame_t;

typedef enum { RX_PLAIN, RX_ESCAPED, RX_ENDED } rx_state_t;

static frame_t slots[2];
static frame_t *rx_frame;
static uint8_t *rx_next;
static uint8_t *rx_limit;
static uint8_t rx_state;
static crc_t rx_crc;

static void rx_restart(frame_t *slot) {
  rx_frame = slot;
  rx_next = (uint8_t *)slot;
  rx_limit = (uint8_t *)(slot + 1);
  rx_state = RX_PLAIN;
  rx_crc = CRC_START;
}

/* Takes at most one byte from the link, which fits in the time that the chip needs to program one. */
ALWAYS_INLINE bool rx_step(void) {
  uint8_t state = rx_state;
  uint8_t value;
  if (state == RX_ENDED || !link_receive(&value)) return false;
  uint8_t *next = rx_next;
  if (value == FLAG) {
    rx_state = next == (uint8_t *)rx_frame ? RX_PLAIN : RX_ENDED;
  } else if (value == ESCAPE) {
    rx_state = RX_ESCAPED;
  } else if (next == rx_limit) {
    rx_crc = CRC_START; /* too long: this fails the check */
  } else {
    if (state == RX_ESCAPED) {
      value ^= ESCAPE_XOR;
      rx_state = RX_PLAIN;
    }
    *next++ = value;
    rx_next = next;
    crc_add(&rx_crc, value);
  }
  return true;
}

/* Waits for the next frame. Returns NULL if it is damaged. */
static frame_t *rx_take(uint16_t *payload_length) {
  /* Some milliseconds of silence come before any sleep, as waking costs a Teensy up to one. */
  const uint16_t polls_before_sleep = 2000;
  uint16_t silent_polls = 0;
  while (rx_state != RX_ENDED) {
    if (rx_step()) silent_polls = 0;
    else if (silent_polls < polls_before_sleep) silent_polls++;
    else link_sleep();
  }
  frame_t *frame = rx_frame;
  uint16_t length = rx_next - (uint8_t *)frame;
  bool sound = length >= HEADER_SIZE + CRC_SIZE && crc_is_residue(&rx_crc);
  *payload_length = length - HEADER_SIZE - CRC_SIZE;
  rx_restart(frame == &slots[0] ? &slots[1] : &slots[0]);
  return sound ? frame : NULL;
}

ALWAYS_INLINE void tx_escaped(uint8_t value) {
  if (value == FLAG || value == ESCAPE) {
    link_send(ESCAPE);
    value ^= ESCAPE_XOR;
  }
  link_send(value);
}

ALWAYS_INLINE void tx_byte(crc_t *crc, uint8_t value) {
  crc_add(crc, value);
  tx_escaped(value);
}

static crc_t tx_begin(uint8_t sequence, uint8_t type) {
  crc_t crc = CRC_START;
  link_send(FLAG);
  tx_byte(&crc, sequence);
  tx_byte(&crc, type);
  return crc;
}

static void tx_end(crc_t crc) {
  for (uint8_t part = 0; part < CRC_SIZE; part++) tx_escaped(~crc.byte[part]);
  link_send(FLAG);
  link_flush();
}

static void tx_frame(uint8_t sequence, uint8_t type, const void *payload, uint16_t length) {
  crc_t crc = tx_begin(sequence, type);
  for (const uint8_t *next = payload; length; length--) tx_byte(&crc, *next++);
  tx_end(crc);
}
