/*
 * The receiver's firmware on simavr, an emulator unrelated to avr8js, with its link on standard input and output.
 * Usage: simavr-lights MCU FIRMWARE.hex TRACE PORT..., where each PORT is the address of a PORT register.
 * TRACE gets a line for each change: the cycle, the address, and the pins that are driven high.
 * simavr's UART takes bytes whatever the baud rate.
 */
#include <fcntl.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define CYCLES_PER_MS 16000
#define MAX_PORTS 11

static avr_t *avr;
static FILE *trace;
static int link_out, uart_full;
static int ports[MAX_PORTS], port_count;

static void on_uart_byte(avr_irq_t *irq, uint32_t value, void *unused) {
  /* Whoever reads a reply then finds all that came before it in the trace. */
  fflush(trace);
  if (write(link_out, &(uint8_t){value}, 1) != 1) exit(1);
}

static void on_uart_xon(avr_irq_t *irq, uint32_t value, void *unused) { uart_full = 0; }
static void on_uart_xoff(avr_irq_t *irq, uint32_t value, void *unused) { uart_full = value; }
static void no_sleep(avr_t *unused, avr_cycle_count_t cycles) {}

static void run_millisecond(void) {
  static uint8_t before[MAX_PORTS];
  for (avr_cycle_count_t until = avr->cycle + CYCLES_PER_MS; avr->cycle < until;) {
    if (avr_run(avr) == cpu_Crashed) exit(1);
    for (int index = 0; index < port_count; index++) {
      uint8_t high = avr->data[ports[index]] & avr->data[ports[index] - 1];
      if (high != before[index]) fprintf(trace, "%llu %d %d\n", (unsigned long long)avr->cycle, ports[index], high);
      before[index] = high;
    }
  }
}

int main(int argc, char **argv) {
  uint32_t size, start, flags = 0;
  /* simavr prints to standard output, which is our link. */
  link_out = dup(1);
  if (argc < 4 || argc > 4 + MAX_PORTS || !freopen("/dev/null", "w", stdout)) return 2;
  uint8_t *firmware = read_ihex_file(argv[2], &size, &start);
  avr = avr_make_mcu_by_name(argv[1]);
  trace = fopen(argv[3], "w");
  if (!firmware || !avr || !trace) return 2;
  for (; 4 + port_count < argc; port_count++) ports[port_count] = atoi(argv[4 + port_count]);
  avr_init(avr);
  avr->frequency = 1000 * CYCLES_PER_MS;
  avr->sleep = no_sleep;
  avr_loadcode(avr, firmware, size, start);

  avr_irq_t *irqs = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  avr_irq_register_notify(irqs + UART_IRQ_OUTPUT, on_uart_byte, NULL);
  avr_irq_register_notify(irqs + UART_IRQ_OUT_XON, on_uart_xon, NULL);
  avr_irq_register_notify(irqs + UART_IRQ_OUT_XOFF, on_uart_xoff, NULL);
  fcntl(0, F_SETFL, O_NONBLOCK);
  for (uint8_t byte;;) {
    avr_cycle_count_t began = avr->cycle;
    run_millisecond();
    fflush(trace);
    /* Never faster than real time, or the firmware would take the host for silent. */
    usleep((avr->cycle - began) * 1000 / CYCLES_PER_MS);
    ssize_t count = -1;
    while (!uart_full && (count = read(0, &byte, 1)) == 1) avr_raise_irq(irqs + UART_IRQ_INPUT, byte);
    if (count == 0) return 0;
  }
}
