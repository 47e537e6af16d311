/* Arduino Mega 2560. */
#pragma once

#define BOARD_ID 2
#define MAX_PAYLOAD 7200
#define UART_RX_VECTOR USART0_RX_vect

/* By Arduino pin number, ten to a line. */
static const pin_t PINS[] PROGMEM = {
    PIN(E, 0), PIN(E, 1), PIN(E, 4), PIN(E, 5), PIN(G, 5), PIN(E, 3), PIN(H, 3), PIN(H, 4), PIN(H, 5), PIN(H, 6),
    PIN(B, 4), PIN(B, 5), PIN(B, 6), PIN(B, 7), PIN(J, 1), PIN(J, 0), PIN(H, 1), PIN(H, 0), PIN(D, 3), PIN(D, 2),
    PIN(D, 1), PIN(D, 0), PIN(A, 0), PIN(A, 1), PIN(A, 2), PIN(A, 3), PIN(A, 4), PIN(A, 5), PIN(A, 6), PIN(A, 7),
    PIN(C, 7), PIN(C, 6), PIN(C, 5), PIN(C, 4), PIN(C, 3), PIN(C, 2), PIN(C, 1), PIN(C, 0), PIN(D, 7), PIN(G, 2),
    PIN(G, 1), PIN(G, 0), PIN(L, 7), PIN(L, 6), PIN(L, 5), PIN(L, 4), PIN(L, 3), PIN(L, 2), PIN(L, 1), PIN(L, 0),
    PIN(B, 3), PIN(B, 2), PIN(B, 1), PIN(B, 0), PIN(F, 0), PIN(F, 1), PIN(F, 2), PIN(F, 3), PIN(F, 4), PIN(F, 5),
    PIN(F, 6), PIN(F, 7), PIN(K, 0), PIN(K, 1), PIN(K, 2), PIN(K, 3), PIN(K, 4), PIN(K, 5), PIN(K, 6), PIN(K, 7),
};

static const pwm_t PWMS[] PROGMEM = {
    PWM(2, 3, B),  PWM(3, 3, C),  PWM(4, 0, B),  PWM(5, 3, A),  PWM(6, 4, A),
    PWM(7, 4, B),  PWM(8, 4, C),  PWM(9, 2, B),  PWM(10, 2, A), PWM(11, 1, A),
    PWM(12, 1, B), PWM(13, 0, A), PWM(44, 5, C), PWM(45, 5, B), PWM(46, 5, A),
};
