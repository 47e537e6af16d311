// The quickest echo board that there can be, so that the benchmark weighs the host's loop.
// Standard input holds the uhid event that creates it.
#include <fcntl.h>
#include <linux/uhid.h>
#include <string.h>
#include <unistd.h>

int main(void) {
  static struct uhid_event event, reply = {.type = UHID_INPUT2};
  int uhid = open("/dev/uhid", O_RDWR);
  if (read(STDIN_FILENO, &event, sizeof event) <= 0 || write(uhid, &event, sizeof event) < 0) return 1;
  while (read(uhid, &event, sizeof event) > 0) {
    if (event.type != UHID_OUTPUT) continue;
    // The first byte is the report ID of 0.
    reply.u.input2.size = event.u.output.size - 1;
    memcpy(reply.u.input2.data, event.u.output.data + 1, reply.u.input2.size);
    if (write(uhid, &reply, sizeof reply) < 0) return 1;
  }
  return 1;
}
