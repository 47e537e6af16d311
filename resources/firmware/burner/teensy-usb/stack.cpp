/* The Arduino core's USB stack enumerates the board and answers control requests. board-teensy.h moves the data. */
#include "USBAPI.h"

static_assert(CDC_RX == 2 && CDC_TX == 3 && USB_EP_SIZE == 64, "board-teensy.h relies on these endpoints");

extern "C" void usb_attach(void) { USBDevice.attach(); }

/* The core's own delay() would bring a timer interrupt with it. */
extern "C" void delay(unsigned long ms) {
  while (ms--) _delay_ms(1);
}
