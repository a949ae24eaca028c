/*
 * An independent peer for pinx: one libpri stack on a SOCK_SEQPACKET socket.
 * It is a separate program, because libpri is under the GPL.
 *
 *   cc -o libpri-driver driver.c -lpri
 *   libpri-driver [-q] [-n] [-b] [-l] [-d DIGITS] [-a PLAN] SOCKET [NUMBER...]
 *
 *   -q  QSIG, not EuroISDN        -n  the network side
 *   -b  a basic-rate bus          -l  listen, and do not connect
 *   -d  in overlap, wait for this many digits
 *   -a  octet 3 of the connected number, in hex
 *
 * It answers a call whose number ends in one of the NUMBERs (any call, if there
 * are none), and says that it is that number. It prints a line for each event, and
 * takes these lines on standard input, with - for no value:
 *
 *   call PLAN CALLED PLAN CALLING PRESENTATION SUBADDRESS CALLING_SUBADDRESS [overlap]
 *   waiting PLAN CALLED PLAN CALLING      (message waiting, on a connection with no channel)
 *   hangup
 *
 * Each frame ends in two octets for the FCS, so pinx needs `fcs: true`.
 */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include <libpri.h>

enum { NUMBER_SIZE = 64, DIAL_ATTEMPTS = 200 };

static struct {
	int switchtype, side, bus, listens, connected_plan;
	size_t digits;
	char **numbers;
} options = {.switchtype = PRI_SWITCH_EUROISDN_E1, .side = PRI_CPE, .connected_plan = 0x49};

static struct pri *stack;
static int line;
static q931_call *current;
static char unsent[NUMBER_SIZE];    /* digits of an outgoing call that await SETUP ACKNOWLEDGE */
static pri_event_ring incoming;     /* a call whose digits are still coming */

static int read_frame(struct pri *unused, void *frame, int size)
{
	(void)unused;
	int length = recv(line, frame, size, 0);
	if (length <= 0)
		exit(0);
	return length;
}

static int write_frame(struct pri *unused, void *frame, int length)
{
	(void)unused;
	return send(line, frame, length, MSG_NOSIGNAL);
}

static void print_message(struct pri *unused, char *text)
{
	(void)unused;
	fputs(text, stderr);
}

static int open_line(const char *path)
{
	struct sockaddr_un address = {.sun_family = AF_UNIX};
	strncpy(address.sun_path, path, sizeof address.sun_path - 1);
	int fd = socket(AF_UNIX, SOCK_SEQPACKET, 0);
	if (options.listens) {
		unlink(path);
		return bind(fd, (struct sockaddr *)&address, sizeof address) || listen(fd, 1) ? -1 : accept(fd, NULL, NULL);
	}
	for (int attempt = 0; attempt < DIAL_ATTEMPTS; attempt++, usleep(50000))
		if (connect(fd, (struct sockaddr *)&address, sizeof address) == 0)
			return fd;
	return -1;
}

static void print_number(const char *name, int plan, const char *digits)
{
	printf(*digits ? " %s=%02x/%s" : " %s=-", name, plan, digits);
}

static void print_subaddress(const char *name, const struct pri_party_subaddress *subaddress)
{
	if (!subaddress->valid || subaddress->length == 0)
		return;
	printf(" %s=", name);
	for (int i = 0; i < subaddress->length; i++)
		printf("%02x", subaddress->data[i]);
}

static const char *owner_of(const char *called)
{
	for (char **number = options.numbers; *number; number++)
		if (strlen(called) >= strlen(*number) && !strcmp(called + strlen(called) - strlen(*number), *number))
			return *number;
	return *options.numbers ? NULL : "";
}

static void answer(void)
{
	printf("ring");
	print_number("called", incoming.calledplan, incoming.callednum);
	print_number("calling", incoming.callingplan, incoming.callingnum);
	printf(" presentation=%02x", incoming.callingpres);
	print_subaddress("subaddress", &incoming.called_subaddress);
	print_subaddress("calling_subaddress", &incoming.calling.subaddress);
	putchar('\n');

	const char *owner = owner_of(incoming.callednum);
	current = incoming.call;
	incoming.call = NULL;
	if (!owner) {
		pri_hangup(stack, current, PRI_CAUSE_UNALLOCATED);
		return;
	}
	struct pri_party_connected_line connected = {.id.number = {.valid = 1, .plan = options.connected_plan, .presentation = PRES_ALLOWED_NETWORK_NUMBER}};
	strncpy(connected.id.number.str, owner, sizeof connected.id.number.str - 1);
	if (*owner)
		pri_connected_line_update(stack, current, &connected);
	pri_acknowledge(stack, current, incoming.channel, 0);
	pri_answer(stack, current, incoming.channel, 0);
}

static int has_all_digits(int complete)
{
	return complete || (*options.numbers ? owner_of(incoming.callednum) != NULL : strlen(incoming.callednum) >= options.digits);
}

static void print_answer(const struct pri_subcommands *commands)
{
	printf("answered");
	for (int i = 0; commands && i < commands->counter_subcmd; i++) {
		const struct pri_party_number *number = &commands->subcmd[i].u.connected_line.id.number;
		if (commands->subcmd[i].cmd == PRI_SUBCMD_CONNECTED_LINE) {
			print_number("connected", number->plan, number->str);
			printf(" presentation=%02x", number->presentation);
		}
	}
	putchar('\n');
}

static void handle(pri_event *event)
{
	switch (event ? event->e : 0) {
	case PRI_EVENT_DCHAN_UP:
		puts("up");
		break;
	case PRI_EVENT_RING:
		incoming = event->ring;
		if ((incoming.channel & 0xff) == 0xff) /* any channel */
			incoming.channel = 1;
		if (has_all_digits(incoming.complete))
			answer();
		else
			pri_need_more_info(stack, incoming.call, incoming.channel, 0);
		break;
	case PRI_EVENT_INFO_RECEIVED:
		if (event->ring.call != incoming.call)
			break;
		strncat(incoming.callednum, event->ring.callednum, sizeof incoming.callednum - 1 - strlen(incoming.callednum));
		if (has_all_digits(event->ring.complete))
			answer();
		break;
	case PRI_EVENT_SETUP_ACK:
		for (char *digit = unsent; *digit; digit++)
			pri_information(stack, current, *digit);
		*unsent = '\0';
		break;
	case PRI_EVENT_ANSWER:
		print_answer(event->answer.subcmds);
		break;
	case PRI_EVENT_HANGUP_REQ:
	case PRI_EVENT_HANGUP:
		if (event->hangup.cause > 0) /* what follows a DISCONNECT has none */
			printf("cleared cause=%d\n", event->hangup.cause);
		else
			puts("released");
		if (event->hangup.call == incoming.call)
			incoming.call = NULL;
		pri_hangup(stack, event->hangup.call, event->hangup.cause);
		break;
	case PRI_EVENT_HANGUP_ACK:
		puts("released");
		break;
	}
}

static struct pri_party_subaddress ia5_subaddress(const char *text)
{
	struct pri_party_subaddress subaddress = {.valid = strcmp(text, "-") != 0};
	subaddress.length = snprintf((char *)subaddress.data, sizeof subaddress.data, "\x50%.19s", text);
	return subaddress;
}

static void obey(const char *command)
{
	char called[NUMBER_SIZE], calling[NUMBER_SIZE], subaddress[NUMBER_SIZE], calling_subaddress[NUMBER_SIZE], mode[NUMBER_SIZE];
	unsigned called_plan, calling_plan, presentation;
	if (sscanf(command, "waiting %x %63s %x %63s", &called_plan, called, &calling_plan, calling) == 4) {
		current = pri_new_call(stack);
		pri_mwi_activate(stack, current, calling, calling_plan, NULL, PRES_ALLOWED_NETWORK_NUMBER, called, called_plan);
		return;
	}
	int fields = sscanf(command, "call %x %63s %x %63s %x %63s %63s %63s",
			    &called_plan, called, &calling_plan, calling, &presentation, subaddress, calling_subaddress, mode);
	if (fields < 7) {
		if (current && !strcmp(command, "hangup\n"))
			pri_hangup(stack, current, PRI_CAUSE_NORMAL_CLEARING);
		else
			fprintf(stderr, "not understood: %s", command);
		return;
	}
	int overlap = fields == 8;
	if (overlap) {
		strcpy(unsent, called + 1);
		called[1] = '\0';
	}
	struct pri_party_subaddress to = ia5_subaddress(subaddress), from = ia5_subaddress(calling_subaddress);
	struct pri_sr *request = pri_sr_new();
	pri_sr_set_channel(request, 1, 0, 0);
	pri_sr_set_bearer(request, PRI_TRANS_CAP_SPEECH, PRI_LAYER_1_ALAW);
	pri_sr_set_called(request, called, called_plan, !overlap);
	if (strcmp(calling, "-"))
		pri_sr_set_caller(request, calling, NULL, calling_plan, presentation);
	pri_sr_set_called_subaddress(request, &to);
	pri_sr_set_caller_subaddress(request, &from);
	current = pri_new_call(stack);
	pri_setup(stack, current, request);
	pri_sr_free(request);
}

static int milliseconds_to_next_timer(void)
{
	struct timeval now, *next = pri_schedule_next(stack);
	if (!next)
		return -1;
	gettimeofday(&now, NULL);
	long wait = (next->tv_sec - now.tv_sec) * 1000 + (next->tv_usec - now.tv_usec) / 1000 + 1;
	return wait > 0 ? wait : 0;
}

int main(int argc, char **argv)
{
	for (int flag; (flag = getopt(argc, argv, "qnbld:a:")) != -1;) {
		switch (flag) {
		case 'q': options.switchtype = PRI_SWITCH_QSIG; break;
		case 'n': options.side = PRI_NETWORK; break;
		case 'b': options.bus = 1; break;
		case 'l': options.listens = 1; break;
		case 'd': options.digits = strtoul(optarg, NULL, 10); break;
		case 'a': options.connected_plan = strtol(optarg, NULL, 16); break;
		default: return 2;
		}
	}
	if (optind == argc || (line = open_line(argv[optind])) < 0) {
		fputs("libpri-driver: no socket\n", stderr);
		return 2;
	}
	options.numbers = argv + optind + 1;
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IOLBF, 0);
	pri_set_message(print_message);
	pri_set_error(print_message);
	stack = options.bus ? pri_new_bri_cb(line, 0, options.side, options.switchtype, read_frame, write_frame, NULL)
			    : pri_new_cb(line, options.side, options.switchtype, read_frame, write_frame, NULL);
	pri_set_overlapdial(stack, 1);

	struct pollfd sources[] = {{.fd = line, .events = POLLIN}, {.fd = STDIN_FILENO, .events = POLLIN}};
	for (char command[512];;) {
		if (poll(sources, 2, milliseconds_to_next_timer()) == 0)
			handle(pri_schedule_run(stack));
		if (sources[0].revents)
			handle(pri_check_event(stack));
		if (sources[1].revents && fgets(command, sizeof command, stdin))
			obey(command);
		else if (sources[1].revents)
			sources[1].fd = -1;
	}
}
