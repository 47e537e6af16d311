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

enum { RX_PLAIN = 0, RX_ESCAPED = 1, RX_ENDED = 2 };

static frame_t slots[2];
static frame_t *rx_frame;
static uint8_t *rx_limit;
/* A register whose bits take one instruction to test. */
#define rx_state GPIOR0

/* What changes with every byte. A hot loop works on a copy, which stays in registers. */
typedef struct {
  uint8_t *next;
  crc_t crc;
} receiver_t;

static receiver_t rx;

static void rx_restart(frame_t *slot) {
  rx_frame = slot;
  rx.next = (uint8_t *)slot;
  rx_limit = (uint8_t *)(slot + 1);
  rx_state = RX_PLAIN;
  rx.crc = CRC_START;
}

ALWAYS_INLINE void rx_accept(receiver_t *into, uint8_t value) {
  /* As signed numbers, only 7D to 7F are that large. */
  if (RARELY((int8_t)value >= ESCAPE) && value <= FLAG) {
    rx_state = value == ESCAPE ? RX_ESCAPED : into->next == (uint8_t *)rx_frame ? RX_PLAIN : RX_ENDED;
  } else if (RARELY(into->next == rx_limit)) {
    into->crc = CRC_START; /* too long: this fails the check */
  } else {
    if (RARELY(rx_state & RX_ESCAPED)) {
      value ^= ESCAPE_XOR;
      rx_state = RX_PLAIN;
    }
    *into->next++ = value;
    crc_add(&into->crc, value);
  }
}

/* Takes at most one byte from the link, which fits in the time that the chip needs to program one. */
ALWAYS_INLINE bool rx_step(receiver_t *into) {
  uint8_t value;
  if (RARELY(rx_state & RX_ENDED) || !link_receive(&value)) return false;
  rx_accept(into, value);
  return true;
}

/* Gives the frame that has ended, or NULL if it is damaged, and starts on the next. */
static frame_t *rx_take(uint16_t *payload_length) {
  frame_t *frame = rx_frame;
  uint16_t length = rx.next - (uint8_t *)frame;
  bool sound = length >= HEADER_SIZE + CRC_SIZE && rx.crc == CRC_RESIDUE;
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
  for (uint8_t part = 0; part < CRC_SIZE; part++, crc >>= 8) tx_escaped(~crc);
  link_send(FLAG);
  link_flush();
}

static void tx_frame(uint8_t sequence, uint8_t type, const void *payload, uint16_t length) {
  crc_t crc = tx_begin(sequence, type);
  for (const uint8_t *next = payload; length; length--) tx_byte(&crc, *next++);
  tx_end(crc);
}
