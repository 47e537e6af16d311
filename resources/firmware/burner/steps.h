/* Single bus cycles, as the host lists them. */
#pragma once

/* Each takes at least four bytes of a request. */
#define MAX_STEPS (MAX_PAYLOAD / 4)

/* What the last list read. It is kept so that a list whose reply was lost need not run twice. */
static struct {
  uint32_t token;
  uint16_t length;
  uint8_t bytes[MAX_STEPS];
} steps_read;

ALWAYS_INLINE const step_t *step_after(const step_t *step) {
  return (const step_t *)(&step->value + (step->kind == STEP_WRITE));
}

static bool steps_are_sound(const step_t *step, const void *end) {
  for (; (const void *)step < end; step = step_after(step)) {
    if (step->kind > STEP_DELAY && (step->kind & ~(SENSE_CE | SENSE_OE | SENSE_PULL_UPS)) != STEP_SENSE) return false;
  }
  return step == end;
}

static void step_delay(__uint24 us) {
  if (us < 1000) return wait_exactly(us);
  link_release();
  wait_roughly(us);
  link_hold();
}

static void steps_run(const step_t *step, const void *end) {
  uint8_t *read = steps_read.bytes;
  bus_slow = true;
  link_hold();
  for (; step != end; step = step_after(step)) {
    const uint8_t kind = step->kind;
    if (kind == STEP_DELAY) {
      step_delay(step->delay_us);
      continue;
    }
    bus_set_bank(step->address.bank);
    if (kind == STEP_WRITE) {
      bus_write_alone(step->address.offset, step->value);
      continue;
    }
    bus_set_offset(step->address.offset);
    if (kind == STEP_READ) *read++ = bus_read();
    else *read++ = bus_sense(WE | (kind & SENSE_CE ? 0 : CE) | (kind & SENSE_OE ? 0 : OE), kind & SENSE_PULL_UPS);
  }
  link_release();
  steps_read.length = read - steps_read.bytes;
}
