/* Tells the reviewer of the rows that may hold a limit, but that no rule could read. */
#include "datasheet/ps-import-private.h"

#include <glib/gi18n-lib.h>

#define LONGEST_NAME_CHARACTERS 40
#define MOST_NAMES_PER_TABLE 20

static gboolean
is_unread(const Row *row)
{
    return !row->is_read && (ps_row_has_number(row) || row->is_misaligned || row->has_odd_number) &&
           !ps_term_matches("foreign-section", row->context);
}

static void
append_name(GString *names, const Row *row)
{
    const char *whole = *row->label ? row->label : row->line->text;
    gboolean is_long = g_utf8_strlen(whole, -1) > LONGEST_NAME_CHARACTERS;
    g_autofree char *start =
        g_utf8_substring(whole, 0, is_long ? LONGEST_NAME_CHARACTERS : g_utf8_strlen(whole, -1));

    g_string_append_printf(names, "%s“%s%s”", names->len ? ", " : "", g_strchomp(start),
                           is_long ? "…" : "");
}

/* Gives the index after the table that starts at @first. */
static guint
note_table(Draft *draft, const GPtrArray *rows, guint first)
{
    g_autoptr(GString) names = g_string_new(NULL);
    g_autofree char *place = NULL;
    guint table = ((Row *)rows->pdata[first])->table, end = first, count = 0;

    for (; end < rows->len && ((Row *)rows->pdata[end])->table == table; end++) {
        const Row *row = rows->pdata[end];

        if (!is_unread(row))
            continue;
        if (place == NULL)
            place = ps_passage_describe(&row->place);
        if (++count <= MOST_NAMES_PER_TABLE)
            append_name(names, row);
    }
    if (count > MOST_NAMES_PER_TABLE)
        g_string_append(names, ", …");
    if (count > 0)
        ps_draft_note(draft, _("Passed over rows that were not understood (%s): %s"), place,
                      names->str);
    return end;
}

void
ps_draft_note_unread_rows(Draft *draft, const GPtrArray *rows)
{
    for (guint first = 0; first < rows->len;)
        first = note_table(draft, rows, first);
}
