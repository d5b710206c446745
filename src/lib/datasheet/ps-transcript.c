/* Sorts a page's words into lines and cells. */
#include "datasheet/ps-transcript-private.h"

#include "base/ps-error.h"
#include "base/ps-file.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MOST_CELLS 200
#define LONGEST_CELL_BYTES 2000

/* In heights of the text. A space is about a quarter. */
#define SAME_LINE_OFFSET 0.36
#define TOUCHING_GAP 0.12
#define CELL_GAP 0.55
#define WATERMARK_HEIGHT 2.4
/* A subscript or superscript is at most this tall, this far from its word, and this far off its
 * line. */
#define SCRIPT_HEIGHT 0.88
#define SCRIPT_GAP 0.35
#define SCRIPT_OFFSET 0.6

typedef struct {
    PsWord word;
    double y; /* of the text that it belongs to, if it is a subscript or superscript */
    double height;
} Placed;

static void
line_clear(gpointer data)
{
    g_free(((Line *)data)->cells);
}

PsTranscript *
ps_transcript_new(void)
{
    PsTranscript *sheet = g_new0(PsTranscript, 1);

    sheet->lines = g_array_new(FALSE, FALSE, sizeof(Line));
    sheet->strings = g_string_chunk_new(1 << 16);
    g_array_set_clear_func(sheet->lines, line_clear);
    return sheet;
}

void
ps_transcript_free(PsTranscript *sheet)
{
    g_array_unref(sheet->lines);
    g_string_chunk_free(sheet->strings);
    g_free(sheet);
}

void
ps_page_box_include(PsPageBox *box, const PsPageBox *other)
{
    if (box->right <= box->left)
        *box = *other;
    *box = (PsPageBox){MIN(box->left, other->left), MIN(box->top, other->top),
                       MAX(box->right, other->right), MAX(box->bottom, other->bottom)};
}

PsPassage
ps_line_get_place(const Line *line)
{
    PsPassage place = {.page = line->page, .line = line->number};

    for (guint i = 0; line->page > 0 && i < line->n_cells; i++)
        ps_page_box_include(&place.box, &line->cells[i].box);
    return place;
}

gboolean
ps_transcript_check_size(gsize text_bytes, GError **error)
{
    return text_bytes <= PS_TRANSCRIPT_MOST_MIB * PS_MIB ||
           ps_fail(error, PS_ERROR_TOO_LARGE, _("a datasheet may have at most %d MiB of text"),
                   PS_TRANSCRIPT_MOST_MIB);
}

gboolean
ps_transcript_add_line(PsTranscript *sheet, Line line, const Cell *cells, guint count,
                       GError **error)
{
    if (sheet->lines->len >= PS_TRANSCRIPT_MOST_LINES)
        return ps_fail(error, PS_ERROR_TOO_LARGE, _("a datasheet may have at most %d lines"),
                       PS_TRANSCRIPT_MOST_LINES);

    if (!ps_transcript_check_size(sheet->text_bytes, error))
        return FALSE;

    g_autoptr(GString) whole = g_string_new(NULL);
    count = MIN(count, MOST_CELLS);
    line.cells = g_new(Cell, count);
    for (guint i = 0; i < count; i++) {
        g_autofree char *text =
            strlen(cells[i].text) <= LONGEST_CELL_BYTES ? ps_transcript_fold(cells[i].text) : NULL;

        if (text == NULL || *text == '\0' || whole->len > LONGEST_CELL_BYTES)
            continue;
        line.cells[line.n_cells++] =
            (Cell){g_string_chunk_insert(sheet->strings, text), cells[i].box};
        g_string_append(whole, whole->len ? " " : "");
        g_string_append(whole, text);
    }
    sheet->text_bytes += whole->len;
    line.text = g_string_chunk_insert(sheet->strings, whole->str);
    if (line.n_cells > 0)
        g_array_append_val(sheet->lines, line);
    else
        g_free(line.cells);
    return TRUE;
}

static int
compare_numbers(double a, double b)
{
    return (a > b) - (a < b);
}

static int
compare_heights(const void *a, const void *b)
{
    return compare_numbers(((const Placed *)a)->height, ((const Placed *)b)->height);
}

static int
compare_ys(const void *a, const void *b)
{
    return compare_numbers(((const Placed *)a)->y, ((const Placed *)b)->y);
}

static int
compare_lefts(const void *a, const void *b)
{
    return compare_numbers(((const Placed *)a)->word.box.left, ((const Placed *)b)->word.box.left);
}

/* A footnote mark must not become another digit of the number before it. */
static gboolean
continues_word(const Placed *before, const Placed *word, const GString *text)
{
    const PsPageBox *a = &before->word.box, *b = &word->word.box;
    gboolean is_smaller = b->bottom - b->top < SCRIPT_HEIGHT * (a->bottom - a->top);

    if (is_smaller && g_ascii_isdigit(text->str[text->len - 1]) &&
        g_ascii_isdigit(*word->word.text))
        return FALSE;
    return b->left - a->right < TOUCHING_GAP * word->height;
}

static gboolean
add_words_as_line(PsTranscript *sheet, Placed *words, guint count, GError **error)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    Line line = {.layout = LAYOUT_PAGE, .page = sheet->pages, .y = words[count / 2].y};

    qsort(words, count, sizeof *words, compare_heights);
    line.height = words[count / 2].height;
    qsort(words, count, sizeof *words, compare_lefts);
    for (guint i = 0; i < count;) {
        GString *text = g_string_new(words[i].word.text);
        Cell cell = {.box = words[i].word.box};

        for (i++; i < count && words[i].word.box.left - cell.box.right < CELL_GAP * line.height;
             i++) {
            if (!continues_word(&words[i - 1], &words[i], text))
                g_string_append_c(text, ' ');
            g_string_append(text, words[i].word.text);
            ps_page_box_include(&cell.box, &words[i].word.box);
        }
        cell.text = text->str;
        g_ptr_array_add(texts, g_string_free(text, FALSE));
        g_array_append_val(cells, cell);
    }
    return ps_transcript_add_line(sheet, line, (Cell *)cells->data, cells->len, error);
}

/* Small raised or lowered text belongs to the line of the larger word that it touches. */
static void
settle_scripts(Placed *words, guint count)
{
    const guint reach = 60;

    for (guint i = 0; i < count; i++) {
        const PsPageBox *box = &words[i].word.box;

        for (guint k = i > reach ? i - reach : 0; k < MIN(count, i + reach); k++) {
            const Placed *base = &words[k];

            if (words[i].height < SCRIPT_HEIGHT * base->height &&
                fabs(box->left - base->word.box.right) < SCRIPT_GAP * base->height &&
                fabs(words[i].y - base->y) < SCRIPT_OFFSET * base->height) {
                words[i].y = base->y;
                words[i].height = base->height;
                break;
            }
        }
    }
}

gboolean
ps_transcript_add_page(PsTranscript *sheet, const PsWord *words, guint count, GError **error)
{
    g_autofree Placed *placed = g_new(Placed, count + 1);
    guint kept = 0;

    sheet->pages++;
    for (guint i = 0; i < count; i++) {
        const PsPageBox *box = &words[i].box;

        if (*words[i].text && isfinite(box->left + box->right + box->top + box->bottom) &&
            box->bottom > box->top)
            placed[kept++] =
                (Placed){words[i], (box->top + box->bottom) / 2, box->bottom - box->top};
    }

    /* A cover's title is large too, but no table lies under it. */
    qsort(placed, kept, sizeof *placed, compare_heights);
    double usual_height = kept > 0 ? placed[kept * 3 / 4].height : 0;
    while (sheet->pages > 1 && kept > 0 &&
           placed[kept - 1].height > WATERMARK_HEIGHT * usual_height)
        kept--;

    qsort(placed, kept, sizeof *placed, compare_ys);
    settle_scripts(placed, kept);
    qsort(placed, kept, sizeof *placed, compare_ys);
    for (guint first = 0, end; first < kept; first = end) {
        for (end = first + 1; end < kept; end++) {
            const Placed *middle = &placed[(first + end - 1) / 2];

            if (placed[end].y - middle->y >
                SAME_LINE_OFFSET * MIN(middle->height, placed[end].height))
                break;
        }
        if (!add_words_as_line(sheet, placed + first, end - first, error))
            return FALSE;
    }
    return TRUE;
}
