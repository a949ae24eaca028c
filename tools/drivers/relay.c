//go:build ignore

/*
 * Joins the libpri driver to a real D channel, with none of pinx's code.
 *
 *   relay SOCKET dahdi CHANNEL
 *   relay SOCKET misdn DEVICE PROTOCOL
 *
 * It listens on SOCKET, where each frame ends in two octets for the FCS.
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <dahdi/user.h>

enum { FCS = 2, PH_ACTIVATE_REQ = 0x0101, PH_DATA_REQ = 0x2001, PH_DATA_IND = 0x2002, ANY_ID = 0xffff };

static struct {
	uint32_t primitive, id;
	char frame[1024];
} packet;

enum { HEADER = sizeof packet - sizeof packet.frame };

static int must(int result, const char *what)
{
	if (result < 0) {
		perror(what);
		exit(1);
	}
	return result;
}

static int open_dahdi(int channel)
{
	struct dahdi_bufferinfo buffers = {.txbufpolicy = DAHDI_POLICY_IMMEDIATE, .rxbufpolicy = DAHDI_POLICY_IMMEDIATE, .numbufs = 32, .bufsize = 1024};
	int line = must(open("/dev/dahdi/channel", O_RDWR | O_NONBLOCK), "open");
	must(ioctl(line, DAHDI_SPECIFY, &channel), "specify");
	must(ioctl(line, DAHDI_SET_BUFINFO, &buffers), "buffers");
	return line;
}

static void from_dahdi(int line, int stack)
{
	int event, length = read(line, packet.frame, sizeof packet.frame);
	if (length > 0)
		send(stack, packet.frame, length, 0);
	else if (errno == ELAST)
		ioctl(line, DAHDI_GETEVENT, &event);
}

static void request(int line, uint32_t primitive, int length)
{
	packet.primitive = primitive;
	packet.id = ANY_ID;
	must(send(line, &packet, HEADER + length, 0), "send");
}

static int open_misdn(int device, int protocol)
{
	struct {
		sa_family_t family;
		unsigned char device, channel, sapi, tei;
	} address = {.family = AF_ISDN, .device = device};
	int line = must(socket(AF_ISDN, SOCK_DGRAM, protocol), "socket");
	must(bind(line, (struct sockaddr *)&address, sizeof address), "bind");
	request(line, PH_ACTIVATE_REQ, 0);
	return line;
}

static void from_misdn(int line, int stack)
{
	int length = recv(line, &packet, sizeof packet - FCS, 0) - HEADER;
	if (length > 0 && packet.primitive == PH_DATA_IND)
		send(stack, packet.frame, length + FCS, 0);
}

static int await_stack(const char *path)
{
	struct sockaddr_un address = {.sun_family = AF_UNIX};
	strncpy(address.sun_path, path, sizeof address.sun_path - 1);
	int listener = socket(AF_UNIX, SOCK_SEQPACKET, 0);
	must(bind(listener, (struct sockaddr *)&address, sizeof address), path);
	must(listen(listener, 1), path);
	return must(accept(listener, NULL, NULL), path);
}

int main(int argc, char **argv)
{
	int is_dahdi = argc == 4 && !strcmp(argv[2], "dahdi");
	if (!is_dahdi && argc != 5)
		return 2;
	int stack = await_stack(argv[1]);
	int line = is_dahdi ? open_dahdi(atoi(argv[3])) : open_misdn(atoi(argv[3]), atoi(argv[4]));
	puts("open");
	fflush(stdout);
	for (struct pollfd sources[] = {{.fd = line, .events = POLLIN | POLLPRI}, {.fd = stack, .events = POLLIN}};;) {
		must(poll(sources, 2, -1), "poll");
		if (sources[0].revents)
			(is_dahdi ? from_dahdi : from_misdn)(line, stack);
		if (!sources[1].revents)
			continue;
		int length = recv(stack, packet.frame, sizeof packet.frame, 0);
		if (length <= FCS)
			return 0;
		if (!is_dahdi)
			request(line, PH_DATA_REQ, length - FCS);
		else if (write(line, packet.frame, length) < 0 && errno != ELAST && errno != EAGAIN)
			must(-1, "write");
	}
}
