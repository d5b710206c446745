/* Power intervals, from tables and from lists such as "0.5 ms ≤ T1 ≤ 10 ms". A label says nothing
 * about the events; only a description does. */
#include "datasheet/ps-import-private.h"

#include "spec/ps-keys-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LONGEST_INTERVAL_MS 60000
#define MOST_INTERVALS 100

static gboolean
is_sequence(const char *context)
{
    return ps_term_matches("sequence-section", context) && !ps_term_matches("history", context) &&
           !ps_term_matches("foreign-section", context);
}

/* Some sheets put the table under no heading of its own. The link's T numbers are nanoseconds. */
static gboolean
is_interval_row(const Row *row)
{
    return !row->is_stacked &&
           (is_sequence(row->context) ||
            (row->unit != NULL && ps_term_matches("bare-interval", row->label) &&
             ps_term_matches("slow-unit", row->unit) &&
             !ps_term_matches("foreign-section", row->context)));
}

/* "T 1" and "T1" are the same. NULL if there is no label. */
static char *
dup_label(const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(ps_term("interval"), text, 0, &match))
        return NULL;
    return g_match_info_expand_references(match, "\\g<letter>\\g<index>", NULL);
}

static guint
get_number(const char *label)
{
    return label ? (guint)g_ascii_strtoull(label + 1, NULL, 10) : 0;
}

static void
add_interval(Draft *draft, Entry *entry, const char *description)
{
    const Rule *rule = ps_vocabulary_find_rule(RULE_INTERVAL, description, "", "");
    double *values = entry->values;

    if (rule != NULL) {
        entry->from = ps_event_from_name(rule->targets[0]);
        entry->to = ps_event_from_name(rule->targets[1]);
    }
    if (values[BOUND_MIN] == values[BOUND_MAX]) {
        ps_entry_add_doubt(entry, _("The sheet prints the same minimum as maximum, which no board "
                                    "could meet, so the minimum was left out."));
        values[BOUND_MIN] = NAN;
    }

    double lowest = ps_entry_get_lowest(entry), highest = ps_entry_get_highest(entry);
    if (values[BOUND_MIN] > lowest || values[BOUND_MAX] < highest || lowest < 0 ||
        highest > LONGEST_INTERVAL_MS)
        ps_draft_leave_out(draft, entry,
                           _("Its values are out of order, or no interval has them."));
    if (entry->is_left_out || (isnan(lowest) && rule == NULL) ||
        draft->entries->len > ps_vocabulary_get()->quantities->len + MOST_INTERVALS)
        ps_entry_free(entry);
    else
        ps_draft_add(draft, entry);
}

/* A label that extraction has damaged still lies between its neighbours. */
static char *
infer_label(const GPtrArray *rows, guint index)
{
    if (index == 0 || index + 1 >= rows->len)
        return NULL;

    const Row *above = rows->pdata[index - 1], *below = rows->pdata[index + 1];
    g_autofree char *before = dup_label(above->label);
    g_autofree char *after = dup_label(below->label);
    if (above->table != below->table || get_number(before) == 0 ||
        get_number(after) != get_number(before) + 2)
        return NULL;

    g_autofree char *misread = g_strdup_printf("1%u", get_number(before) + 1);
    return g_str_has_prefix(((Row *)rows->pdata[index])->label, misread)
               ? g_strdup_printf("%c%u", *before, get_number(before) + 1)
               : NULL;
}

/* A table that starts again at a label already used is the backlight's own, if the sheet says so;
 * otherwise it is a variant, and the two are weighed as any repeat is. */
static const char *
choose_prefix(const Draft *draft, const Row *row, const char *label, const Line *previous)
{
    g_autofree char *key = g_strconcat(PS_SEQUENCE_PREFIX, label, NULL);

    if (ps_draft_find(draft, key) == NULL)
        return "";
    for (const Line *line = row->line; previous != NULL && line > previous; line--) {
        if (ps_term_matches("backlight-sequence", line->text))
            return "BL_";
    }
    return "";
}

static void
read_tables(Draft *draft, const GPtrArray *rows)
{
    const Row *previous = NULL;
    const char *prefix = "";

    for (guint i = 0; i < rows->len; i++) {
        Row *row = rows->pdata[i];

        if (!is_interval_row(row))
            continue;

        g_autofree char *label = dup_label(row->label);
        gboolean is_inferred = label == NULL;
        if (is_inferred && (label = infer_label(rows, i)) == NULL)
            continue;
        if (previous == NULL || previous->table != row->table)
            prefix = choose_prefix(draft, row, label, previous ? previous->line : NULL);
        previous = row;
        row->is_read = !row->is_misaligned;

        g_autofree char *key = g_strconcat(PS_SEQUENCE_PREFIX, prefix, label, NULL);
        g_autoptr(Entry) entry = ps_entry_new(key, row->line, RANK_TABLE);
        if (row->place.box.right > 0)
            entry->place = row->place;
        if (is_inferred)
            ps_entry_add_doubt(entry, _("Its label is damaged, and follows from its neighbours’."));
        if (ps_entry_set_values(entry, row->values, row, FALSE))
            add_interval(draft, g_steal_pointer(&entry), row->label);
        else
            ps_draft_leave_out(draft, entry, _("Its unit could not be told."));
    }
}

static void
read_inequality(Draft *draft, const Line *line, const GMatchInfo *match, const char *unit)
{
    static const char *const names[] = {"below", "least", "most"};
    g_autofree char *written = g_match_info_fetch_named(match, "name");
    g_autofree char *label = dup_label(written);
    g_autofree char *key = g_strconcat(PS_SEQUENCE_PREFIX, label, NULL);
    Row row = {.near_units = {unit}};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *text = g_match_info_fetch_named(match, names[i]);

        if (text != NULL && *text != '\0')
            row.values[g_str_equal(names[i], "most") ? BOUND_MAX : BOUND_MIN] =
                ps_value_parse(text);
    }

    g_autoptr(Entry) entry = ps_entry_new(key, line, RANK_PROSE);
    if (label != NULL && ps_row_has_number(&row) &&
        ps_entry_set_values(entry, row.values, &row, FALSE))
        add_interval(draft, g_steal_pointer(&entry), line->text);
}

static void
read_lists(Draft *draft)
{
    const char *unit = NULL;

    for (guint i = 0; i < draft->sheet->lines->len; i++) {
        const Line *line = sheet_line(draft->sheet, i);
        g_autoptr(GMatchInfo) match = NULL;

        if (line->is_heading)
            unit = NULL;
        if (!is_sequence(line->headings) || ps_term_matches("advice", line->text))
            continue;
        if (ps_term_matches("milliseconds-title", line->text))
            unit = "ms";
        for (g_regex_match(ps_term("inequality"), line->text, 0, &match);
             g_match_info_matches(match); g_match_info_next(match, NULL))
            read_inequality(draft, line, match, unit);
    }
}

void
ps_draft_read_sequence(Draft *draft, const GPtrArray *rows)
{
    guint before = draft->entries->len;

    read_tables(draft, rows);
    /* Beside a table, an inequality is a note's advice. */
    if (draft->entries->len == before)
        read_lists(draft);
}
