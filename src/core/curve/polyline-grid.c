/* Puts a polyline's corners on whole numbers. Rounding alone can cost much where a line is steep or
 * X is coarse, so several starts are each improved corner by corner, and the best one is kept.
 */
#include "core/curve/polyline.h"

#include <math.h>

#define MAX_SWEEPS 8
#define MAX_MOVES_PER_STRIDE 8
#define STRIDE_DIVISOR 4
#define MAX_NUDGES 6
/* Many gates are searched by the few that matter in each of so many stretches. */
#define N_STRETCHES 1024
#define MAX_REFINEMENTS 4
/* An error must fall by this many steps of Y to count, so that noise buys no further corners. */
#define LEAST_GAIN 1e-6

typedef struct {
    const NtPolylineTask *task;
    NtTableConfig table;
    guint count;
    guint culprit; /* the gate that was last found worst */
} Draft;

static void set_count(Draft *draft, guint count)
{
    draft->count = count;
    for (guint i = 1; i < NT_TABLE_POINTS; i++)
        draft->table.response[i] = i < count ? NT_RESPONSE_RAMP : NT_RESPONSE_IGNORE;
}

static gint16 legal_y(const Draft *draft, double y)
{
    return (gint16)lround(CLAMP(y, draft->task->y_limits.low, draft->task->y_limits.high));
}

static double error_at(const Draft *draft, guint gate)
{
    const NtGate *at = &draft->task->gates[gate];
    double y = nt_table_value_at(&draft->table, (gint32)at->x);

    return MAX(at->high - y, y - at->low);
}

/* The worst error over some gates. It gives up once that reaches `enough`, which most trial moves
 * do at the gate that spoilt the one before. */
static double measure(Draft *draft, guint first, guint end, double enough)
{
    double worst = 0;

    if (draft->culprit >= first && draft->culprit < end)
        worst = error_at(draft, draft->culprit);
    for (guint gate = first; gate < end && worst < enough; gate++) {
        double error = error_at(draft, gate);

        if (error > worst) {
            worst = error;
            draft->culprit = gate;
        }
    }
    return worst;
}

static double measure_all(Draft *draft)
{
    return measure(draft, 0, draft->task->n_gates, INFINITY);
}

static guint count_gates_up_to(const NtPolylineTask *task, double x)
{
    guint low = 0;
    guint high = task->n_gates;

    while (low < high) {
        guint middle = low + (high - low) / 2;

        if (task->gates[middle].x <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* One corner, with the gates that it has a say in. */
typedef struct {
    guint corner;
    guint first;
    guint end;
    double least_x;
    double most_x;
    double error;
} Reach;

static Reach find_reach(Draft *draft, guint corner)
{
    const NtPolylineTask *task = draft->task;
    const gint32 *x = draft->table.x;
    Reach reach = {corner, 0, task->n_gates, task->gates[0].x, task->gates[task->n_gates - 1].x, 0};

    if (corner > 0) {
        reach.first = count_gates_up_to(task, x[corner - 1]);
        reach.least_x = x[corner - 1] + 1.0;
    }
    if (corner + 1 < draft->count) {
        reach.most_x = x[corner + 1] - 1.0;
        reach.end = count_gates_up_to(task, reach.most_x);
    }
    if (corner == 0 && task->fixed_start)
        reach.most_x = reach.least_x;
    reach.error = measure(draft, reach.first, reach.end, INFINITY);
    return reach;
}

static gboolean try_move(Draft *draft, Reach *reach, double dx, double dy)
{
    gint32 *x = &draft->table.x[reach->corner];
    gint16 *y = &draft->table.y[reach->corner];
    gint32 former_x = *x;
    gint16 former_y = *y;

    if (*x + dx < reach->least_x || *x + dx > reach->most_x)
        return FALSE;
    *x = (gint32)(*x + dx);
    *y = legal_y(draft, *y + dy);

    double error = measure(draft, reach->first, reach->end, reach->error - LEAST_GAIN);

    if (error < reach->error - LEAST_GAIN) {
        reach->error = error;
        return TRUE;
    }
    *x = former_x;
    *y = former_y;
    return FALSE;
}

/* Of the link that ends at a corner; 0 beyond the ends. */
static double slope_before(const Draft *draft, guint corner)
{
    const NtTableConfig *table = &draft->table;

    if (corner == 0 || corner >= draft->count)
        return 0;
    return (table->y[corner] - table->y[corner - 1]) /
           ((double)table->x[corner] - table->x[corner - 1]);
}

/* Tries up and down, sideways, diagonally, and along either link. */
static gboolean try_moves(Draft *draft, Reach *reach, double dx, double dy)
{
    const double moves[][2] = {
        {0, dy},
        {dx, 0},
        {dx, dx * slope_before(draft, reach->corner)},
        {dx, dx * slope_before(draft, reach->corner + 1)},
        {dx, dy},
        {dx, -dy},
    };

    for (guint i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (try_move(draft, reach, moves[i][0], moves[i][1]) ||
            try_move(draft, reach, -moves[i][0], -moves[i][1]))
            return TRUE;
    }
    return FALSE;
}

static gboolean improve_corner(Draft *draft, guint corner)
{
    Reach reach = find_reach(draft, corner);
    double before = reach.error;
    double dx = (reach.most_x - reach.least_x) / STRIDE_DIVISOR;
    double dy = reach.error;

    do {
        dx = MAX(floor(dx / 2), 1);
        dy = MAX(floor(dy / 2), 1);
        for (guint i = 0; i < MAX_MOVES_PER_STRIDE; i++) {
            if (!try_moves(draft, &reach, dx, dy))
                break;
        }
    } while (dx > 1 || dy > 1);
    return reach.error < before;
}

static void improve(Draft *draft)
{
    gboolean moved = TRUE;

    for (guint sweep = 0; sweep < MAX_SWEEPS && moved; sweep++) {
        moved = FALSE;
        for (guint i = 0; i < draft->count && !g_cancellable_is_cancelled(draft->task->cancellable);
             i++)
            moved |= improve_corner(draft, i);
    }
}

/* Keeps the corners in order, and passes over one whose X is taken. */
static gboolean add_corner(Draft *draft, double x, double y)
{
    NtTableConfig *table = &draft->table;
    gint32 whole = (gint32)llround(x);
    guint at = 0;

    while (at < draft->count && table->x[at] < whole)
        at++;
    if (at < draft->count && table->x[at] == whole)
        return FALSE;
    for (guint i = draft->count; i > at; i--) {
        table->x[i] = table->x[i - 1];
        table->y[i] = table->y[i - 1];
    }
    table->x[at] = whole;
    table->y[at] = legal_y(draft, y);
    set_count(draft, draft->count + 1);
    return TRUE;
}

static gboolean add_corner_at_gate(Draft *draft, guint gate)
{
    const NtGate *at = &draft->task->gates[gate];

    return add_corner(draft, at->x, (at->low + at->high) / 2);
}

static Draft start_from_line(const NtPolylineTask *task, const NtPolyline *line)
{
    Draft draft = {.task = task};
    double last_x = task->gates[task->n_gates - 1].x;

    for (guint i = 0; i < line->count; i++) {
        if (!add_corner(&draft, line->x[i], line->y[i]))
            add_corner(&draft, MIN(line->x[i] + 1, last_x), line->y[i]);
    }
    return draft;
}

/* Corners on the gates themselves: at both ends, and then wherever the error is worst. */
static Draft start_from_gates(const NtPolylineTask *task)
{
    Draft draft = {.task = task};

    add_corner_at_gate(&draft, 0);
    add_corner_at_gate(&draft, task->n_gates - 1);
    while (draft.count < task->max_corners && measure_all(&draft) > 0 &&
           add_corner_at_gate(&draft, draft.culprit))
        continue;
    return draft;
}

static void keep_better(Draft *best, Draft draft)
{
    improve(&draft);

    double gain = measure_all(best) - measure_all(&draft);

    if (gain > LEAST_GAIN || (gain >= -LEAST_GAIN && draft.count < best->count))
        *best = draft;
}

/* Where no move of one corner helps, a step aside that its neighbours then follow often does. */
static gboolean nudge(Draft *best)
{
    double error = measure_all(best);
    double x = best->task->gates[best->culprit].x;
    guint after = 0;

    while (after < best->count && best->table.x[after] < x)
        after++;
    for (guint corner = after > 2 ? after - 2 : 0; corner < MIN(after + 2, best->count); corner++) {
        for (guint way = 0; way < 4; way++) {
            Draft draft = *best;
            Reach reach = find_reach(&draft, corner);
            double dx = way % 2 == 0 ? 1 : -1;

            reach.error = INFINITY;
            if (!try_move(&draft, &reach, dx, dx * slope_before(&draft, corner + way / 2)))
                continue;
            if (corner > 0)
                improve_corner(&draft, corner - 1);
            if (corner + 1 < draft.count)
                improve_corner(&draft, corner + 1);
            improve_corner(&draft, corner);
            if (measure_all(&draft) < error - LEAST_GAIN) {
                keep_better(best, draft);
                return TRUE;
            }
        }
    }
    return FALSE;
}

static Draft search(const NtPolylineTask *task)
{
    /* Some slack moves the corners, and so what rounding does to them. It may also save some. */
    static const struct {
        double factor;
        double steps;
    } slacks[] = {{1, 0}, {1.003, 0}, {1.01, 0.1}, {1.03, 0.25}, {1, 0.5}};
    double tolerance = nt_polyline_find_tolerance(task);
    Draft best = start_from_gates(task);
    NtPolyline line;

    keep_better(&best, best);
    for (guint i = 0; i < G_N_ELEMENTS(slacks); i++) {
        if (nt_polyline_thread(task, tolerance * slacks[i].factor + slacks[i].steps, &line))
            keep_better(&best, start_from_line(task, &line));
    }
    for (guint i = 0; i < MAX_NUDGES && nudge(&best); i++)
        continue;
    return best;
}

static guint stretch_start(const NtPolylineTask *task, guint stretch)
{
    return (guint)((guint64)task->n_gates * stretch / N_STRETCHES);
}

static void choose_extremes(const NtPolylineTask *task, guint8 *chosen)
{
    for (guint stretch = 0; stretch < N_STRETCHES; stretch++) {
        guint lowest = stretch_start(task, stretch);
        guint highest = lowest;

        for (guint gate = lowest; gate < stretch_start(task, stretch + 1); gate++) {
            lowest = task->gates[gate].low < task->gates[lowest].low ? gate : lowest;
            highest = task->gates[gate].high > task->gates[highest].high ? gate : highest;
        }
        chosen[lowest] = chosen[highest] = TRUE;
    }
    chosen[0] = chosen[task->n_gates - 1] = TRUE;
}

/* Returns whether any gate is missed by more than `error`. */
static gboolean choose_missed(Draft *draft, double error, guint8 *chosen)
{
    gboolean found = FALSE;

    for (guint stretch = 0; stretch < N_STRETCHES; stretch++) {
        if (measure(draft, stretch_start(draft->task, stretch),
                    stretch_start(draft->task, stretch + 1), INFINITY) > error + LEAST_GAIN) {
            chosen[draft->culprit] = TRUE;
            found = TRUE;
        }
    }
    return found;
}

/* Searches on some of the gates, and adds those that the result misses until there are none. */
static Draft search_many(const NtPolylineTask *task)
{
    g_autofree guint8 *chosen = g_new0(guint8, task->n_gates);
    Draft best = {.task = task};
    gboolean missed = TRUE;

    choose_extremes(task, chosen);
    for (guint round = 0; round < MAX_REFINEMENTS && missed; round++) {
        g_autoptr(GArray) gates = g_array_new(FALSE, FALSE, sizeof(NtGate));
        NtPolylineTask part = *task;

        for (guint gate = 0; gate < task->n_gates; gate++) {
            if (chosen[gate])
                g_array_append_val(gates, task->gates[gate]);
        }
        part.gates = &g_array_index(gates, NtGate, 0);
        part.n_gates = gates->len;

        Draft draft = search(&part);
        double error = measure_all(&draft);

        draft.task = task;
        missed = choose_missed(&draft, error, chosen);
        if (round == 0 || measure_all(&draft) < measure_all(&best))
            best = draft;
    }
    return best;
}

NtPolyline nt_polyline_fit(const NtPolylineTask *task)
{
    Draft best = {.task = task};
    NtPolyline line = {0};

    g_return_val_if_fail(task->n_gates >= 2, line);

    if (task->n_gates > 2 * N_STRETCHES) {
        best = search_many(task);
    } else if (task->n_gates > task->max_corners) {
        best = search(task);
    } else {
        for (guint gate = 0; gate < task->n_gates; gate++)
            add_corner_at_gate(&best, gate);
    }

    for (; line.count < best.count; line.count++) {
        line.x[line.count] = best.table.x[line.count];
        line.y[line.count] = best.table.y[line.count];
    }
    return line;
}
