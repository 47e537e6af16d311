/* The Arduino USB stack blinks LEDs through these. The Teensy's LED pin is our A6, so they do nothing. */
#pragma once

#define TX_RX_LED_INIT
#define TXLED0 ((void)0)
#define TXLED1 ((void)0)
#define RXLED0 ((void)0)
#define RXLED1 ((void)0)
