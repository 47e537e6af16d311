/* The waveform of the WS2811 (at 800 kHz) and the WS2812. */
#pragma once

#if F_CPU != 16000000UL
#error "The cycles below are counted for 16 MHz."
#endif

#define STRIP_LATCH_US 300

/*
 * Each bit takes 20 cycles, also the last of a byte. It is high for 5 (313 ns) if 0 and for 11 (688 ns) if 1, which
 * suits both parts. The numbers are the cycle in which each line begins. One byte beyond the last is read.
 */
static void strip_send(uint8_t number, const uint8_t *bytes, uint16_t count, bool dark) {
  pin_t pin = pin_of(number);
  uint8_t byte = *bytes++, bits = 8, middle;
  cli();
  uint8_t low = *pin.port & ~pin.mask, high = low | pin.mask;
  __asm__ volatile(
      /*  0 */ "1: st %a[port], %[high]\n"
      /*  2 */ "mov %[middle], %[low]\n sbrc %[byte], 7\n mov %[middle], %[one]\n"
      /*  5 */ "st %a[port], %[middle]\n"
      /*  7 */ "lsl %[byte]\n dec %[bits]\n breq 2f\n nop\n"
      /* 11 */ "st %a[port], %[low]\n"
      /* 13 */ "nop\n rjmp .+0\n rjmp .+0\n rjmp 1b\n"
      /* 11 */ "2: st %a[port], %[low]\n"
      /* 13 */ "ld %[byte], %a[bytes]+\n ldi %[bits], 8\n sbiw %[count], 1\n brne 1b\n"
      : [byte] "+&r"(byte), [bits] "+&d"(bits), [middle] "=&r"(middle), [bytes] "+&x"(bytes), [count] "+&w"(count)
      : [port] "z"(pin.port), [high] "r"(high), [low] "r"(low), [one] "r"((uint8_t)(dark ? low : high))
      : "memory");
  sei();
}
