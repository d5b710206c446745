#include "power/ps-arrows.h"

#include <math.h>
#include <string.h>

/* Heights are asked for before there is a canvas to measure with. */
#define CHARACTER_WIDTH 6.1
#define MARK_WIDTH 15
#define GAP 5
#define LONGEST_LABEL 8 /* characters */

char *
ps_arrow_dup_label(const char *key)
{
    const char *label = strchr(key, '.') ? strchr(key, '.') + 1 : key;

    return g_utf8_substring(label, 0, MIN(g_utf8_strlen(label, -1), LONGEST_LABEL));
}

static gboolean
has_mark(const PsArrow *arrow)
{
    return arrow->finding != NULL && ps_verdict_is_judged(arrow->finding->verdict);
}

static gboolean
is_urgent(const PsArrow *arrow)
{
    return arrow->is_selected ||
           (arrow->finding != NULL && ps_verdict_needs_attention(arrow->finding->verdict));
}

static double
get_text_width(const PsArrow *arrow)
{
    return g_utf8_strlen(arrow->text, -1) * CHARACTER_WIDTH + (has_mark(arrow) ? MARK_WIDTH : 0);
}

static void
get_extent(const PsArrow *arrow, double *from, double *to)
{
    *from = fmin(fmin(arrow->x[0], arrow->x[1]), arrow->text_x - GAP);
    *to = fmax(fmax(arrow->x[0], arrow->x[1]), arrow->text_x + get_text_width(arrow) + GAP);
}

/* The text stands on the arrow if it fits, else beside it. */
static void
place_text(PsArrow *arrow, double left, double right)
{
    double from = fmax(fmin(arrow->x[0], arrow->x[1]), left),
           to = fmin(fmax(arrow->x[0], arrow->x[1]), right), width = get_text_width(arrow);

    arrow->text_x = to - from > width + 22     ? (from + to - width) / 2
                    : to + GAP + width < right ? to + GAP
                                               : from - GAP - width;
}

static gboolean
has_room(const GArray *arrows, const PsArrow *arrow, int row)
{
    double from, to, other_from, other_to;

    get_extent(arrow, &from, &to);
    for (guint i = 0; i < arrows->len; i++) {
        const PsArrow *other = &g_array_index(arrows, PsArrow, i);

        get_extent(other, &other_from, &other_to);
        if (other->row == row && other_from < to - 0.5 && from < other_to - 0.5)
            return FALSE;
    }
    return TRUE;
}

guint
ps_arrows_pack(GArray *arrows, double left, double right, guint most_rows)
{
    guint rows = 0;

    for (guint i = 0; i < arrows->len; i++) {
        g_array_index(arrows, PsArrow, i).row = -1;
        place_text(&g_array_index(arrows, PsArrow, i), left, right);
    }
    for (guint i = 0; i < 2 * arrows->len; i++) {
        PsArrow *arrow = &g_array_index(arrows, PsArrow, i % arrows->len);

        for (guint row = 0;
             is_urgent(arrow) == (i < arrows->len) && arrow->row < 0 && row < most_rows; row++)
            arrow->row = has_room(arrows, arrow, row) ? (int)row : -1;
        rows = MAX(rows, (guint)(arrow->row + 1));
    }
    return rows;
}

static PsRgba
get_color(const PsCanvas *canvas, const PsArrow *arrow)
{
    if (arrow->finding != NULL && ps_verdict_needs_attention(arrow->finding->verdict))
        return canvas->theme->verdicts[arrow->finding->verdict];
    return arrow->is_selected ? canvas->theme->accent : canvas->theme->dim;
}

static void
draw_lines(const PsCanvas *canvas, const PsArrow *arrow, double left, double right, double y)
{
    PsRgba color = get_color(canvas, arrow);
    double from = fmax(fmin(arrow->x[0], arrow->x[1]), left),
           to = fmin(fmax(arrow->x[0], arrow->x[1]), right),
           top = fmin(arrow->lane_y[0], arrow->lane_y[1]);

    if (is_urgent(arrow))
        ps_canvas_fill_box(canvas, (PsBox){from, top, fmax(to - from, 1), y - top}, 0,
                           ps_rgba_fade(color, arrow->is_selected ? 0.14 : 0.06));
    for (int end = 0; end < 2; end++) {
        if (arrow->x[end] >= left && arrow->x[end] <= right)
            ps_canvas_fill_box(canvas,
                               (PsBox){round(arrow->x[end] - 0.5), arrow->lane_y[end], 1,
                                       y + 4 - arrow->lane_y[end]},
                               0, ps_rgba_fade(color, is_urgent(arrow) ? 0.7 : 0.25));
    }
    if (to - from > 14)
        ps_canvas_dimension(canvas, from, to, y, color, is_urgent(arrow) ? 1.5 : 1);
    else
        ps_canvas_line(canvas, from - 1, y, to + 1, y, color, 2, 0);
}

static void
draw_text(const PsCanvas *canvas, const PsArrow *arrow, double y)
{
    PsTextStyle style = PS_TEXT_SMALL | (is_urgent(arrow) ? PS_TEXT_BOLD : 0);
    double mark_width = has_mark(arrow) ? MARK_WIDTH : 0,
           width = ps_canvas_measure(canvas, style, arrow->text) + mark_width;
    double x = arrow->text_x < fmin(arrow->x[0], arrow->x[1])
                   ? arrow->text_x + get_text_width(arrow) - width
               : arrow->text_x < fmax(arrow->x[0], arrow->x[1])
                   ? arrow->text_x + (get_text_width(arrow) - width) / 2
                   : arrow->text_x;

    ps_canvas_fill_box(canvas, (PsBox){x - 3, y - 7.5, width + 6, 15}, 0, canvas->theme->paper);
    if (has_mark(arrow))
        ps_canvas_verdict(canvas, x + 5.5, y, 5.5, arrow->finding->verdict);
    ps_canvas_text(canvas, x + mark_width, y, style,
                   is_urgent(arrow) ? get_color(canvas, arrow) : canvas->theme->ink, arrow->text);
}

void
ps_arrows_draw(const PsCanvas *canvas, const GArray *arrows, double left, double right, double top)
{
    /* Every label goes over every line. */
    for (int is_text = FALSE; is_text <= TRUE; is_text++) {
        for (guint i = 0; i < arrows->len; i++) {
            const PsArrow *arrow = &g_array_index(arrows, PsArrow, i);
            double y = top + (arrow->row + 0.5) * PS_ARROW_ROW_HEIGHT;

            if (arrow->row >= 0 && is_text)
                draw_text(canvas, arrow, y);
            else if (arrow->row >= 0)
                draw_lines(canvas, arrow, left, right, y);
        }
    }
}
