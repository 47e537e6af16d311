/* Arduino Uno, and other boards with an ATmega328P at 16 MHz. */
#pragma once

#define BOARD_ID 1
#define MAX_PAYLOAD 1600
#define UART_RX_VECTOR USART_RX_vect

/* By Arduino pin number. */
static const pin_t PINS[] PROGMEM = {
    PIN(D, 0), PIN(D, 1), PIN(D, 2), PIN(D, 3), PIN(D, 4), PIN(D, 5), PIN(D, 6), PIN(D, 7), PIN(B, 0), PIN(B, 1),
    PIN(B, 2), PIN(B, 3), PIN(B, 4), PIN(B, 5), PIN(C, 0), PIN(C, 1), PIN(C, 2), PIN(C, 3), PIN(C, 4), PIN(C, 5),
};

static const pwm_t PWMS[] PROGMEM = {
    PWM(3, 2, B), PWM(5, 0, B), PWM(6, 0, A), PWM(9, 1, A), PWM(10, 1, B), PWM(11, 2, A),
};
