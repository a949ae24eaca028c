/*
 * An independent peer for names, diversion and transfer: one libpri stack, the user
 * side of a QSIG link or with -e of a EuroISDN one. It does nothing of its own accord.
 *
 *   libpri-services [-e] SOCKET
 *
 * A party is written PLAN/DIGITS/PRESENTATION/NAME, or - for nobody; the plan and
 * the presentation are octets 3 and 3a in hex. It takes these lines on standard input:
 *
 *   call CALLED CALLER [FROM FIRST REASON COUNT]    place a call, which may have been diverted
 *   is PARTY                 say who is connected; after the answer, that is a transfer
 *   divert TO FROM - REASON  say that the call has been diverted
 *   reroute TO FROM - REASON ask for the call to be rerouted
 *   proceed, alert, answer, hangup, grant, refuse
 *
 * It prints a line for each event, and for each thing that libpri has made of its message.
 */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <libpri.h>

enum { TICK_MS = 10, TELL_NUMBER = 2 };

static struct pri *stack;
static q931_call *call;
static int channel, rerouteing_id;

static void print_party(const char *role, const struct pri_party_id *party)
{
	if (party->number.valid || party->name.valid)
		printf(" %s=%02x/%s/%02x/%s", role, party->number.plan, party->number.str, party->number.presentation, party->name.str);
}

static void print_diversion(const struct pri_party_redirecting *diversion)
{
	print_party("from", &diversion->from);
	print_party("first", &diversion->orig_called);
	print_party("to", &diversion->to);
	printf(" reason=%d count=%d\n", diversion->reason, diversion->count);
}

static void report(const char *event, const struct pri_subcommands *commands)
{
	for (int i = 0; commands && i < commands->counter_subcmd; i++) {
		const struct pri_subcommand *command = &commands->subcmd[i];
		if (command->cmd == PRI_SUBCMD_CONNECTED_LINE) {
			printf("%s: connected", event);
			print_party("party", &command->u.connected_line.id);
			putchar('\n');
		} else if (command->cmd == PRI_SUBCMD_REDIRECTING) {
			printf("%s: diverted", event);
			print_diversion(&command->u.redirecting);
		} else if (command->cmd == PRI_SUBCMD_REROUTING) {
			rerouteing_id = command->u.rerouting.invoke_id;
			printf("%s: rerouteing", event);
			print_party("caller", &command->u.rerouting.caller);
			print_diversion(&command->u.rerouting.deflection);
		}
	}
	printf("%s.\n", event);
}

static void handle(pri_event *event)
{
	switch (event ? event->e : 0) {
	case PRI_EVENT_DCHAN_UP:
		report("up", NULL);
		break;
	case PRI_EVENT_RING:
		call = event->ring.call;
		channel = event->ring.channel;
		printf("ring:");
		print_party("caller", &event->ring.calling);
		putchar('\n');
		report("ring", event->ring.subcmds);
		break;
	case PRI_EVENT_RINGING:
		report("ringing", event->ringing.subcmds);
		break;
	case PRI_EVENT_ANSWER:
		report("answered", event->answer.subcmds);
		break;
	case PRI_EVENT_FACILITY:
		report("facility", event->facility.subcmds);
		break;
	case PRI_EVENT_NOTIFY:
		report("notify", event->notify.subcmds);
		break;
	case PRI_EVENT_HANGUP_REQ:
		report("cleared", event->hangup.subcmds);
		pri_hangup(stack, event->hangup.call, event->hangup.cause);
		break;
	case PRI_EVENT_HANGUP:
		pri_hangup(stack, event->hangup.call, event->hangup.cause);
		/* fall through */
	case PRI_EVENT_HANGUP_ACK:
		report("released", NULL);
		break;
	}
}

static struct pri_party_id read_party(const char *text)
{
	struct pri_party_id party = {0};
	unsigned plan = 0, presentation = 0;
	int fields = sscanf(text, "%x/%31[0-9]/%x/%50s", &plan, party.number.str, &presentation, party.name.str);
	party.number.valid = fields >= 2;
	party.number.plan = plan;
	party.number.presentation = presentation;
	party.name.valid = fields == 4;
	party.name.presentation = presentation & PRI_PRES_RESTRICTION;
	party.name.char_set = PRI_CHAR_SET_ISO8859_1;
	return party;
}

static void place(struct pri_party_id *called, const struct pri_party_id *caller, const struct pri_party_redirecting *diversion)
{
	struct pri_sr *request = pri_sr_new();
	pri_sr_set_channel(request, 1, 0, 0);
	pri_sr_set_bearer(request, PRI_TRANS_CAP_SPEECH, PRI_LAYER_1_ALAW);
	pri_sr_set_called(request, called->number.str, called->number.plan, 1);
	pri_sr_set_caller_party(request, caller);
	if (diversion->from.number.valid)
		pri_sr_set_redirecting_parties(request, diversion);
	pri_setup(stack, call = pri_new_call(stack), request);
	pri_sr_free(request);
}

static void obey(const char *line)
{
	char verb[16] = "", words[4][128] = {""};
	struct pri_party_redirecting diversion = {.count = 1};
	if (!strncmp(line, "call ", 5))
		sscanf(line, "%15s %127s %127s %127s %127s %d %d", verb, words[0], words[3], words[1], words[2], &diversion.reason, &diversion.count);
	else
		sscanf(line, "%15s %127s %127s %127s %d", verb, words[0], words[1], words[2], &diversion.reason);
	diversion.to = read_party(words[0]);
	diversion.from = read_party(words[1]);
	diversion.orig_called = read_party(words[2]);
	struct pri_party_id caller = read_party(words[3]);

	if (!strcmp(verb, "call"))
		place(&diversion.to, &caller, &diversion);
	else if (!strcmp(verb, "is"))
		pri_connected_line_update(stack, call, &(struct pri_party_connected_line){diversion.to});
	else if (!strcmp(verb, "divert"))
		pri_redirecting_update(stack, call, &diversion);
	else if (!strcmp(verb, "reroute"))
		pri_reroute_call(stack, call, NULL, &diversion, TELL_NUMBER);
	else if (!strcmp(verb, "proceed"))
		pri_proceeding(stack, call, channel, 0);
	else if (!strcmp(verb, "alert"))
		pri_acknowledge(stack, call, channel, 0);
	else if (!strcmp(verb, "answer"))
		pri_answer(stack, call, channel, 0);
	else if (!strcmp(verb, "hangup"))
		pri_hangup(stack, call, PRI_CAUSE_NORMAL_CLEARING);
	else if (!strcmp(verb, "grant") || !strcmp(verb, "refuse"))
		pri_rerouting_rsp(stack, call, rerouteing_id, *verb == 'g' ? PRI_REROUTING_RSP_OK_RETAIN : PRI_REROUTING_RSP_NOT_AVAILABLE);
	else
		fprintf(stderr, "not understood: %s", line);
}

int main(int argc, char **argv)
{
	struct sockaddr_un address = {.sun_family = AF_UNIX};
	strncpy(address.sun_path, argv[argc - 1], sizeof address.sun_path - 1);
	int line = socket(AF_UNIX, SOCK_SEQPACKET, 0);
	for (int waited = 0; connect(line, (struct sockaddr *)&address, sizeof address); waited += TICK_MS, usleep(TICK_MS * 1000))
		if (waited > 10000) {
			perror(address.sun_path);
			return 2;
		}
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IOLBF, 0);
	stack = pri_new(line, PRI_CPE, argc > 2 ? PRI_SWITCH_EUROISDN_E1 : PRI_SWITCH_QSIG);
	pri_facility_enable(stack);
	pri_reroute_enable(stack, 1);

	struct pollfd sources[] = {{.fd = line, .events = POLLIN}, {.fd = STDIN_FILENO, .events = POLLIN}};
	for (char command[512]; poll(sources, 2, TICK_MS) >= 0 && !(sources[0].revents & POLLHUP);) {
		handle(sources[0].revents ? pri_check_event(stack) : pri_schedule_run(stack));
		if (!sources[1].revents)
			continue;
		if (!fgets(command, sizeof command, stdin))
			break;
		obey(command);
	}
	return 0;
}
