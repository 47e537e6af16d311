// The parts of the sketch that turn levels into pins, as render.ts does.

export const SWITCH_RELAYS = `void switchRelays(bool atOnce) {
  static struct { bool on; uint32_t switchedAt; } states[sizeof RELAYS / sizeof *RELAYS];
  const uint32_t now = nowMs();
  auto *state = states;
  for (const Relay &relay : RELAYS) {
    const bool wanted = levels[relay.output - 1] >= relay.threshold;
    if (wanted != state->on && (atOnce || now - state->switchedAt >= relay.minSwitchMs)) {
      *state = {wanted, now};
      digitalWrite(relay.pin, wanted != relay.activeLow);
    }
    state++;
  }
}`;

export const LIMIT_CURRENT = `// A colour at 255 draws 20 mA, so currents are counted in 51sts of a mA, of which each level draws 4.
void limitCurrent() {
  uint32_t lit = 0, idleMa = 0;
  for (const Strip &strip : STRIPS) {
    idleMa += strip.pixels;
    for (uint8_t *at = startOf(strip), *end = endOf(strip); at < end; at++) lit += *at;
  }
  lit *= 4;
  const uint32_t allowed = LIMIT_MA > idleMa ? (LIMIT_MA - idleMa) * 51 : 0;
  if (lit <= allowed) return;
  // Each entry is its level * allowed / lit. Dividing for every byte would take longer than sending it.
  uint8_t dimmed[256], quotient = 0;
  uint32_t remainder = 0;
  for (uint8_t &entry : dimmed) {
    entry = quotient;
    remainder += allowed;
    if (remainder >= lit) {
      remainder -= lit;
      quotient++;
    }
  }
  for (const Strip &strip : STRIPS)
    for (uint8_t *at = startOf(strip), *end = endOf(strip); at < end; at++) *at = dimmed[*at];
}`;

export const SHOW_STRIP = String.raw`uint8_t *startOf(const Strip &strip) {
  return levels + strip.firstOutput - 1;
}

uint8_t *endOf(const Strip &strip) {
  return startOf(strip) + strip.pixels * strlen(strip.order);
}

// Puts the levels into the order in which the strip takes them.
void arrange(const Strip &strip) {
  const uint8_t width = strlen(strip.order);
  uint8_t *const start = startOf(strip), *const end = endOf(strip);
  // Reversing the bytes reverses the pixels, and also each pixel's colours, which the next step undoes.
  if (strip.reversed)
    for (uint8_t *left = start, *right = end - 1; left < right; left++, right--) {
      const uint8_t level = *left;
      *left = *right;
      *right = level;
    }
  uint8_t places[4] = {};
  for (uint8_t colour = 0; colour < width; colour++)
    places[strip.reversed ? width - 1 - colour : colour] = strchr(strip.order, "RGBW"[colour]) - strip.order;
  for (uint8_t *pixel = start; pixel < end; pixel += width) {
    const uint8_t first = pixel[0], second = pixel[1], third = pixel[2];
    if (width == 4) pixel[places[3]] = pixel[3];
    pixel[places[0]] = first;
    pixel[places[1]] = second;
    pixel[places[2]] = third;
  }
}

// Each bit takes 20 cycles (1.25 us) and is high for 5 (a 0) or 11 (a 1), which suits both WS2811 and WS2812.
// The comments give the cycle at which each instruction ends.
void sendBytes(uint8_t pin, const uint8_t *bytes, uint16_t count) {
  volatile uint8_t *const port = portOutputRegister(digitalPinToPort(pin));
  const uint8_t mask = digitalPinToBitMask(pin);
  uint8_t value = *bytes++, bits = 0, middle;
  noInterrupts();
  const uint8_t high = *port | mask, low = *port & ~mask;
  asm volatile(
      "1: st %a[port], %[high]     \n"  // 2
      "   mov %[middle], %[low]    \n"  // 3
      "   sbrc %[value], 7         \n"
      "   mov %[middle], %[high]   \n"  // 5
      "   st %a[port], %[middle]   \n"  // 7
      "   lsl %[value]             \n"  // 8
      "   rjmp .+0                 \n"  // 10
      "   subi %[bits], 32         \n"  // 11, and zero after every eighth bit
      "   st %a[port], %[low]      \n"  // 13
      "   brne 2f                  \n"  // 14, or 15 if taken
      "   ld %[value], %a[bytes]+  \n"  // 16
      "   sbiw %[count], 1         \n"  // 18
      "   brne 1b                  \n"  // 20
      "   rjmp 3f                  \n"
      "2: nop                      \n"  // 16
      "   rjmp .+0                 \n"  // 18
      "   rjmp 1b                  \n"  // 20
      "3:                          \n"
      : [bytes] "+e"(bytes), [count] "+w"(count), [value] "+r"(value), [bits] "+d"(bits), [middle] "=&r"(middle)
      : [port] "e"(port), [high] "r"(high), [low] "r"(low)
      : "memory");
  interrupts();
}

void showStrip(const Strip &strip) {
  static int32_t lostUs;
  arrange(strip);
  const uint16_t count = endOf(strip) - startOf(strip);
  const uint32_t start = micros();
  sendBytes(strip.pin, startOf(strip), count);
  // millis() misses ticks while interrupts are off, but a byte is known to take 10 us.
  const int32_t missedUs = count * 10UL - (micros() - start);
  if (missedUs > 0) lostUs += missedUs;
  for (; lostUs >= 1000; lostUs -= 1000) clockOffsetMs++;
}`;
