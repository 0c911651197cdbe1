/* Any frames into the SDO client, which has two jobs for node 1. The input's first byte has the
 * bits below, and its second the number of bytes to write. Every job must come to an end. */
#include "core/protocol/sdo-queue.h"
#include "fuzz/fuzz.h"

#define NODE_ID 1
#define N_JOBS 2
#define HEAD_SIZE 2
#define SMALL_LIMIT 20
#define MAX_WAKE_UPS 10000

enum {
    WRITES = 1 << 0,
    USES_BLOCKS = 1 << 1,
    PROBES = 1 << 2,
    KNOWS_SIZE = 1 << 3,
    HAS_SMALL_LIMIT = 1 << 4,
    WRITES_MUCH = 1 << 5,
    CANCELS_HALFWAY = 1 << 6,
    ECHOES_LATE = 1 << 7,
};

typedef struct {
    NtSdoQueue *queue;
    GArray *unechoed;
    guint n_over;
} Rig;

static void on_send(const NtFrame *frame, gpointer data)
{
    Rig *rig = data;

    g_assert_cmphex(frame->id, ==, NT_SDO_REQUEST_ID + NODE_ID);
    g_assert_cmpuint(frame->length, ==, NT_FRAME_MAX_LENGTH);
    g_array_append_val(rig->unechoed, *frame);
}

static void on_over(NtSdoJob *job, gpointer data)
{
    Rig *rig = data;

    rig->n_over++;
    nt_fuzz_check_error(job->error);
    if (job->error != NULL || job->input != NULL)
        return;
    g_assert_nonnull(job->output);
    if (job->request.max_size != 0)
        g_assert_cmpuint(g_bytes_get_size(job->output), <=, job->request.max_size);
}

/* Lets all that is due leave, and returns the next deadline. */
static gint64 settle(Rig *rig, gint64 now_us)
{
    gint64 deadline_us = nt_sdo_queue_advance(rig->queue, now_us);

    for (guint i = 0; i < rig->unechoed->len; i++) {
        NtFrame echo = g_array_index(rig->unechoed, NtFrame, i);

        echo.flags |= NT_FRAME_SENT;
        echo.time_us = now_us;
        nt_sdo_queue_receive(rig->queue, &echo);
        deadline_us = nt_sdo_queue_advance(rig->queue, now_us);
    }
    g_array_set_size(rig->unechoed, 0);
    return deadline_us;
}

static NtSdoJob make_job(guint options, gsize size)
{
    gsize written = options & WRITES_MUCH ? size * NT_FRAME_MAX_LENGTH : size;

    return (NtSdoJob){
        .request.node_id = NODE_ID,
        .request.address = NT_ADDRESS(0x2000, 1),
        .request.size = options & KNOWS_SIZE ? size : 0,
        .request.max_size = options & HAS_SMALL_LIMIT ? SMALL_LIMIT : 0,
        .request.flags =
            (options & USES_BLOCKS ? NT_SDO_BLOCK : 0) | (options & PROBES ? NT_SDO_PROBE : 0),
        .input = options & WRITES ? g_bytes_new_take(g_malloc0(written), written) : NULL,
    };
}

static void play(Rig *rig, NtFuzzScript *script, guint options, NtSdoJob *first_job)
{
    gsize cancel_at = options & CANCELS_HALFWAY ? script->left / 2 : 0;
    NtFrame frame;

    settle(rig, script->now_us);
    while (nt_fuzz_script_next(script, &frame)) {
        /* Only the bus says what we have sent. */
        frame.flags &= ~NT_FRAME_SENT;
        if (!(options & ECHOES_LATE) || nt_sdo_queue_is_overtaken(rig->queue, &frame))
            settle(rig, frame.time_us);
        nt_sdo_queue_receive(rig->queue, &frame);
        if (script->left < cancel_at && rig->n_over == 0) {
            nt_sdo_queue_cancel(rig->queue, first_job);
            cancel_at = 0;
        }
        nt_sdo_queue_advance(rig->queue, frame.time_us);
    }
}

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    if (size < HEAD_SIZE)
        return 0;

    g_autoptr(GArray) unechoed = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    Rig rig = {.unechoed = unechoed};
    g_autoptr(NtSdoQueue) queue = nt_sdo_queue_new(&(NtFrameSink){on_send, &rig}, on_over, &rig);
    NtFuzzScript script = nt_fuzz_script_new(data + HEAD_SIZE, size - HEAD_SIZE, NT_NEVER);
    NtSdoJob jobs[N_JOBS];

    rig.queue = queue;
    nt_sdo_queue_set_gap(queue, NODE_ID, 1);
    for (guint i = 0; i < N_JOBS; i++) {
        jobs[i] = make_job(data[0], data[1]);
        nt_sdo_queue_add(queue, &jobs[i]);
    }
    play(&rig, &script, data[0], &jobs[0]);

    gint64 deadline_us = script.now_us;
    for (guint i = 0; i < MAX_WAKE_UPS && deadline_us != NT_NEVER; i++)
        deadline_us = settle(&rig, deadline_us);
    g_assert_cmpuint(rig.n_over, ==, N_JOBS);
    for (guint i = 0; i < N_JOBS; i++)
        nt_sdo_job_clear(&jobs[i]);
    return 0;
}
