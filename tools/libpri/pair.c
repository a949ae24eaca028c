/*
 * Two libpri QSIG stacks, joined in memory, place whole calls one after another.
 * It is the peer that `make bench` measures pinx against.
 *
 *   pair CALLS     prints the Q.931 messages sent, and the seconds that took
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <libpri.h>

enum { SLOTS = 64, FRAME_SIZE = 320, HEADER_AND_FCS = 6 };

struct end {
	struct pri *stack;
	struct end *far;
	unsigned char frames[SLOTS][FRAME_SIZE]; /* that await this end */
	int lengths[SLOTS];
	unsigned head, tail;
};

static long messages, answered, released;

static int read_frame(struct pri *stack, void *frame, int size)
{
	struct end *end = pri_get_userdata(stack);
	unsigned slot = end->head++ % SLOTS;
	int length = end->lengths[slot] < size ? end->lengths[slot] : size;
	memcpy(frame, end->frames[slot], length);
	return length;
}

static int write_frame(struct pri *stack, void *frame, int length)
{
	struct end *far = ((struct end *)pri_get_userdata(stack))->far;
	unsigned slot = far->tail++ % SLOTS;
	memcpy(far->frames[slot], frame, length);
	far->lengths[slot] = length;
	messages += length > HEADER_AND_FCS;
	return length;
}

static void handle(struct pri *stack, pri_event *event)
{
	switch (event ? event->e : 0) {
	case PRI_EVENT_RING:
		pri_proceeding(stack, event->ring.call, event->ring.channel, 0);
		pri_acknowledge(stack, event->ring.call, event->ring.channel, 0);
		pri_answer(stack, event->ring.call, event->ring.channel, 0);
		break;
	case PRI_EVENT_ANSWER:
		answered++;
		pri_hangup(stack, event->answer.call, PRI_CAUSE_NORMAL_CLEARING);
		break;
	case PRI_EVENT_HANGUP:
		released++;
		/* fall through */
	case PRI_EVENT_HANGUP_REQ:
		pri_hangup(stack, event->hangup.call, event->hangup.cause);
		break;
	}
}

static void run_until_quiet(struct end *ends)
{
	while (ends[0].head != ends[0].tail || ends[1].head != ends[1].tail)
		for (int i = 0; i < 2; i++)
			if (ends[i].head != ends[i].tail)
				handle(ends[i].stack, pri_check_event(ends[i].stack));
}

static double now(void)
{
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec + t.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
	static struct end ends[2];
	long calls = argc == 2 ? atol(argv[1]) : 0;
	for (int i = 0; i < 2; i++) {
		ends[i].far = &ends[1 - i];
		ends[i].stack = pri_new_cb(-1, i ? PRI_CPE : PRI_NETWORK, PRI_SWITCH_QSIG, read_frame, write_frame, &ends[i]);
	}
	run_until_quiet(ends);

	double start = now();
	for (long i = 0; i < calls; i++) {
		struct pri_sr *request = pri_sr_new();
		pri_sr_set_channel(request, 1, 1, 0);
		pri_sr_set_bearer(request, PRI_TRANS_CAP_SPEECH, PRI_LAYER_1_ALAW);
		pri_sr_set_called(request, "894001", 0x29, 1);
		pri_sr_set_caller(request, "302101", NULL, 0x29, PRES_ALLOWED_NETWORK_NUMBER);
		pri_setup(ends[0].stack, pri_new_call(ends[0].stack), request);
		pri_sr_free(request);
		run_until_quiet(ends);
	}
	printf("%ld %f\n", messages, now() - start);
	return calls == 0 || answered != calls || released != calls;
}
