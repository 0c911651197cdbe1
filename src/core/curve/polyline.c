/* The fewest straight links through a row of gates, by the greedy method of Imai and Iri: each link
 * goes as far as any can, and the next must cross it after the last gate that it touches. Hulls of
 * the gates' ends make that linear in their number.
 */
#include "core/curve/polyline.h"

#include <math.h>

#define BISECTIONS 40
/* Of the tolerance, and in steps of Y. */
#define RELATIVE_PRECISION 1e-4
#define PRECISION 1e-3

/* Everything is done twice: upright, and upside down so that ceilings become floors. */
enum {
    UPRIGHT,
    MIRRORED,
    N_VIEWS
};

typedef struct {
    double x;
    double y;
} Point;

typedef struct {
    Point through;
    double slope;
} Line;

/* The lines that pass the gates so far, in one view. */
typedef struct {
    Point *hull; /* of the floors, from `first` up to `end` */
    guint first;
    guint end;
    gboolean is_bounded;
    Line steepest;
    guint pivot; /* the gate whose ceiling that touches */
} View;

typedef struct {
    const NtPolylineTask *task;
    double tolerance;
    View views[N_VIEWS];
} Search;

/* Where a link ends: it passes below gate `missed` in this view. */
typedef struct {
    int view;
    guint pivot;
    guint missed;
    Line line; /* upright */
} Turn;

static double floor_of(const Search *search, int view, guint gate)
{
    const NtGate *at = &search->task->gates[gate];

    return (view == UPRIGHT ? at->high : -at->low) - search->tolerance;
}

static double ceiling_of(const Search *search, int view, guint gate)
{
    return -floor_of(search, !view, gate);
}

static double height_at(Line line, double x)
{
    return line.through.y + line.slope * (x - line.through.x);
}

static Line upright(Line line, int view)
{
    return view == UPRIGHT ? line : (Line){{line.through.x, -line.through.y}, -line.slope};
}

/* Whether b lies on or below the line from a to c. */
static gboolean sags(Point a, Point b, Point c)
{
    return (b.y - a.y) * (c.x - a.x) <= (c.y - a.y) * (b.x - a.x);
}

static void add_floor(Search *search, int which, guint gate)
{
    View *view = &search->views[which];
    Point point = {search->task->gates[gate].x, floor_of(search, which, gate)};

    while (view->end - view->first >= 2 &&
           sags(view->hull[view->end - 2], view->hull[view->end - 1], point))
        view->end--;
    view->hull[view->end++] = point;
}

static void add_ceiling(Search *search, int which, guint gate)
{
    View *view = &search->views[which];
    Point point = {search->task->gates[gate].x, ceiling_of(search, which, gate)};

    if (view->first == view->end ||
        (view->is_bounded && point.y > height_at(view->steepest, point.x)))
        return;
    while (view->end - view->first >= 2 &&
           !sags(view->hull[view->first], view->hull[view->first + 1], point))
        view->first++;

    Point foot = view->hull[view->first];

    view->steepest = (Line){point, (point.y - foot.y) / (point.x - foot.x)};
    view->pivot = gate;
    view->is_bounded = TRUE;
}

/* Draws a link from the turn, and moves that to its end. Returns FALSE if it passes all gates. */
static gboolean draw_link(Search *search, Turn *turn)
{
    for (int v = 0; v < N_VIEWS; v++)
        search->views[v] = (View){.hull = search->views[v].hull};
    /* Until this link crosses the former, that one keeps above the floors. */
    for (guint gate = turn->pivot; gate < turn->missed; gate++)
        add_floor(search, !turn->view, gate);

    for (guint gate = turn->missed; gate < search->task->n_gates; gate++) {
        for (int v = 0; v < N_VIEWS; v++) {
            const View *view = &search->views[v];

            if (view->is_bounded && height_at(view->steepest, search->task->gates[gate].x) <
                                        floor_of(search, v, gate)) {
                *turn = (Turn){v, view->pivot, gate, upright(view->steepest, v)};
                return TRUE;
            }
        }
        for (int v = 0; v < N_VIEWS; v++)
            add_ceiling(search, v, gate);
        for (int v = 0; v < N_VIEWS; v++)
            add_floor(search, v, gate);
    }
    return FALSE;
}

/* The same for a level link. One that passes all gates is left in the turn's line. */
static gboolean draw_level(const Search *search, Turn *turn)
{
    double top[N_VIEWS] = {INFINITY, INFINITY};
    guint pivot[N_VIEWS] = {0, 0};

    for (guint gate = turn->pivot; gate < search->task->n_gates; gate++) {
        for (int v = 0; v < N_VIEWS && gate >= turn->missed; v++) {
            if (top[v] < floor_of(search, v, gate)) {
                *turn = (Turn){v, pivot[v], gate, upright((Line){{0, top[v]}, 0}, v)};
                return TRUE;
            }
        }
        for (int v = 0; v < N_VIEWS; v++) {
            if ((gate >= turn->missed || v == turn->view) &&
                ceiling_of(search, v, gate) <= top[v]) {
                top[v] = ceiling_of(search, v, gate);
                pivot[v] = gate;
            }
        }
    }
    turn->line = (Line){{0, (top[UPRIGHT] - top[MIRRORED]) / 2}, 0};
    return FALSE;
}

/* The middle one of the lines that pass all remaining gates. */
static Line choose_last_link(const Search *search)
{
    const View *views = search->views;
    double x = search->task->gates[search->task->n_gates - 1].x;
    Line a = upright(views[UPRIGHT].steepest, UPRIGHT);
    Line b = upright(views[MIRRORED].steepest, MIRRORED);

    if (!views[UPRIGHT].is_bounded || !views[MIRRORED].is_bounded)
        return views[UPRIGHT].is_bounded ? a : b;
    return (Line){{x, (height_at(a, x) + height_at(b, x)) / 2}, (a.slope + b.slope) / 2};
}

static void add_corner(NtPolyline *line, Line on, double x)
{
    line->x[line->count] = x;
    line->y[line->count++] = height_at(on, x);
}

static void add_crossing(const Search *search, NtPolyline *line, const Turn *turn, Line next)
{
    double from = search->task->gates[turn->pivot].x;
    double to = search->task->gates[turn->missed].x;
    double x = from + (height_at(turn->line, from) - height_at(next, from)) /
                          (next.slope - turn->line.slope);

    if (turn->missed == 0)
        add_corner(line, next, from);
    else
        add_corner(line, turn->line, fmin(fmax(x, from), to));
}

static gboolean thread(Search *search, NtPolyline *line)
{
    const NtPolylineTask *task = search->task;
    Turn turn = {0};

    line->count = 0;
    if (!task->fixed_start && !draw_level(search, &turn)) {
        add_corner(line, turn.line, task->gates[0].x);
        add_corner(line, turn.line, task->gates[task->n_gates - 1].x);
        return TRUE;
    }
    while (line->count + 2 <= task->max_corners) {
        Turn former = turn;

        if (!draw_link(search, &turn)) {
            Line last = choose_last_link(search);

            add_crossing(search, line, &former, last);
            add_corner(line, last, task->gates[task->n_gates - 1].x);
            return TRUE;
        }
        add_crossing(search, line, &former, turn.line);

        Turn level = turn;

        if (!draw_level(search, &level)) {
            add_crossing(search, line, &turn, level.line);
            return TRUE;
        }
    }
    return FALSE;
}

/* No line can do better than the middle of the widest gate. */
static double least_tolerance(const NtPolylineTask *task)
{
    double least = 0;

    for (guint i = 0; i < task->n_gates; i++)
        least = MAX(least, (task->gates[i].high - task->gates[i].low) / 2);
    return least;
}

gboolean nt_polyline_thread(const NtPolylineTask *task, double tolerance, NtPolyline *line)
{
    g_autofree Point *hulls = g_new(Point, (gsize)N_VIEWS * task->n_gates);
    Search search = {task, tolerance, {{.hull = hulls}, {.hull = hulls + task->n_gates}}};

    return tolerance >= least_tolerance(task) && thread(&search, line);
}

double nt_polyline_find_tolerance(const NtPolylineTask *task)
{
    double bottom = INFINITY;
    double top = -INFINITY;
    NtPolyline line;

    for (guint i = 0; i < task->n_gates; i++) {
        bottom = MIN(bottom, task->gates[i].low);
        top = MAX(top, task->gates[i].high);
    }

    double too_small = least_tolerance(task);
    double enough = (top - bottom) / 2 + PRECISION;

    for (guint i = 0; i < BISECTIONS && !g_cancellable_is_cancelled(task->cancellable) &&
                      enough - too_small > MAX(PRECISION, enough * RELATIVE_PRECISION);
         i++) {
        double middle = (too_small + enough) / 2;

        if (nt_polyline_thread(task, middle, &line))
            enough = middle;
        else
            too_small = middle;
    }
    return enough;
}
