// For LD_PRELOAD: the path /mock/hidraw0 opens as a socket whose other end echoes at once.
// It lets the benchmark run real node-hid at the host's own speed, with no emulator and no device.
#define _GNU_SOURCE
#include <fcntl.h>
#include <linux/hidraw.h>
#include <pthread.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

static void *echo(void *argument) {
  int socket = (int)(long)argument;
  char report[65];
  ssize_t length;
  // The first byte is the report ID of 0.
  while ((length = read(socket, report, sizeof report)) > 0) send(socket, report + 1, length - 1, MSG_NOSIGNAL);
  close(socket);
  return NULL;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  if (strcmp(path, "/mock/hidraw0")) return syscall(SYS_openat, AT_FDCWD, path, flags, mode);

  int ends[2];
  pthread_t thread;
  if (socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) || pthread_create(&thread, NULL, echo, (void *)(long)ends[1])) return -1;
  pthread_detach(thread);
  return ends[0];
}

int ioctl(int file, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  if (request != HIDIOCGRDESCSIZE) return syscall(SYS_ioctl, file, request, argument);
  *(int *)argument = 0;
  return 0;
}
