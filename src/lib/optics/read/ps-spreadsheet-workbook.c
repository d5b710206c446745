/* The cell values of an .xlsx file. */
#include "optics/read/ps-spreadsheet-private.h"

#include "base/ps-error.h"
#include "base/ps-file.h"
#include "base/ps-text.h"
#include "base/ps-zip-private.h"

#include <glib/gi18n-lib.h>
#include <libxml/parser.h>
#include <string.h>

#define MOST_UNPACKED_BYTES (32 * PS_MIB)
#define MOST_WORKSHEETS 64
#define MOST_CELL_BYTES 256

G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlDoc, xmlFreeDoc)

typedef struct {
    zip_t *archive;
    gsize unpacked_bytes;
    GPtrArray *strings;  /* shared between the worksheets */
    GArray *percentages; /* of gboolean, for each cell style */
} Workbook;

static gboolean
fail_damaged(GError **error)
{
    return ps_fail(error, PS_ERROR_INVALID, _("this workbook is damaged"));
}

/* Leaves *@document NULL if the workbook has no such part. */
static gboolean
load_part(Workbook *workbook, const char *name, xmlDoc **document, GError **error)
{
    zip_stat_t stat;

    if (zip_stat(workbook->archive, name, ZIP_FL_NOCASE, &stat) != 0)
        return TRUE;
    if (stat.size > MOST_UNPACKED_BYTES - workbook->unpacked_bytes)
        return ps_fail(error, PS_ERROR_TOO_LARGE, _("a workbook may unpack to %u MiB"),
                       (guint)(MOST_UNPACKED_BYTES / PS_MIB));
    workbook->unpacked_bytes += stat.size;

    g_autoptr(GBytes) xml = ps_zip_read(workbook->archive, stat.name, stat.size);
    if (xml != NULL)
        *document = xmlReadMemory(g_bytes_get_data(xml, NULL), (int)g_bytes_get_size(xml), NULL,
                                  NULL, XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    /* No workbook has a DTD, which is where entities would be declared. */
    return (*document != NULL && (*document)->intSubset == NULL) || fail_damaged(error);
}

/* @node or the first after it that is an element called @name. */
static xmlNode *
find_from(xmlNode *node, const char *name)
{
    while (node != NULL && (node->type != XML_ELEMENT_NODE || !g_str_equal(node->name, name)))
        node = node->next;
    return node;
}

static xmlNode *
find_child(const xmlNode *parent, const char *name)
{
    return parent ? find_from(parent->children, name) : NULL;
}

#define FOR_EACH_CHILD(child, parent, name)                                                        \
    for (xmlNode *child = find_child((parent), (name)); (child) != NULL;                           \
         (child) = find_from((child)->next, (name)))

static const char *
get_text(const xmlNode *first_child)
{
    return first_child && first_child->content ? (const char *)first_child->content : "";
}

static const char *
get_attribute(const xmlNode *node, const char *name)
{
    const xmlAttr *attribute = xmlHasProp(node, (const xmlChar *)name);

    return get_text(attribute ? attribute->children : NULL);
}

static guint64
get_count(const char *text)
{
    return g_ascii_strtoull(text, NULL, 10);
}

/* Plain or in runs of several fonts. */
static char *
dup_string(const xmlNode *item)
{
    g_autoptr(GString) text = g_string_new(NULL);

    FOR_EACH_CHILD(part, item, "t")
    {
        g_string_append(text, get_text(part->children));
    }
    FOR_EACH_CHILD(run, item, "r")
    {
        FOR_EACH_CHILD(part, run, "t")
        {
            g_string_append(text, get_text(part->children));
        }
    }

    g_autofree char *start = g_utf8_make_valid(text->str, MIN(text->len, MOST_CELL_BYTES));
    g_autoptr(GBytes) bytes = g_bytes_new_static(start, strlen(start));
    char *plain = ps_text_decode(bytes);
    return plain ? plain : g_strdup("");
}

/* A cell that shows "50%" holds 0.5. */
static void
list_percentages(Workbook *workbook, const xmlNode *styles)
{
    g_autoptr(GHashTable) formats = g_hash_table_new(g_str_hash, g_str_equal);

    g_hash_table_add(formats, (gpointer) "9");
    g_hash_table_add(formats, (gpointer) "10");
    FOR_EACH_CHILD(format, find_child(styles, "numFmts"), "numFmt")
    {
        if (strstr(get_attribute(format, "formatCode"), "0%") != NULL)
            g_hash_table_add(formats, (gpointer)get_attribute(format, "numFmtId"));
    }
    FOR_EACH_CHILD(style, find_child(styles, "cellXfs"), "xf")
    {
        gboolean is_percentage = g_hash_table_contains(formats, get_attribute(style, "numFmtId"));

        g_array_append_val(workbook->percentages, is_percentage);
    }
}

static char *
dup_cell(const Workbook *workbook, const xmlNode *cell)
{
    const xmlNode *value = find_child(cell, "v");
    const char *type = get_attribute(cell, "t"), *text = get_text(value ? value->children : NULL);
    guint64 style = get_count(get_attribute(cell, "s"));
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    if (g_str_equal(type, "inlineStr"))
        return dup_string(find_child(cell, "is"));
    if (g_str_equal(type, "s"))
        return g_strdup(*text && get_count(text) < workbook->strings->len
                            ? workbook->strings->pdata[get_count(text)]
                            : "");
    if (*text == '\0' || (*type != '\0' && *type != 'n') || style >= workbook->percentages->len ||
        !g_array_index(workbook->percentages, gboolean, style))
        return g_utf8_make_valid(text, strnlen(text, MOST_CELL_BYTES));
    g_ascii_formatd(digits, sizeof digits, "%.12g", 100 * g_ascii_strtod(text, NULL));
    return g_strconcat(digits, "%", NULL);
}

static GPtrArray *
list_cells(const Workbook *workbook, const xmlNode *row)
{
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);

    FOR_EACH_CHILD(cell, row, "c")
    {
        guint column = 0;

        for (const char *at = get_attribute(cell, "r"); g_ascii_isupper(*at); at++)
            column = MIN(column * 26 + *at - 'A' + 1, PS_SPREADSHEET_MOST_COLUMNS + 1);
        if (cell->children == NULL && column > 0)
            continue;
        while (cells->len + 1 < column)
            g_ptr_array_add(cells, g_strdup(""));
        g_ptr_array_add(cells, dup_cell(workbook, cell));
    }
    return cells;
}

static gboolean
read_worksheets(Workbook *workbook, GPtrArray *sheets, GError **error)
{
    for (guint number = 1; number <= MOST_WORKSHEETS; number++) {
        g_autofree char *name = g_strdup_printf("xl/worksheets/sheet%u.xml", number);
        g_autoptr(xmlDoc) document = NULL;

        if (!load_part(workbook, name, &document, error))
            return FALSE;
        if (document == NULL)
            continue;

        PsSpreadsheet *sheet = ps_spreadsheet_new();
        g_ptr_array_add(sheets, sheet);
        FOR_EACH_CHILD(row, find_child(xmlDocGetRootElement(document), "sheetData"), "row")
        {
            if (!ps_spreadsheet_add_row(sheet, get_count(get_attribute(row, "r")),
                                        list_cells(workbook, row), error))
                return FALSE;
        }
    }
    return TRUE;
}

GPtrArray *
ps_spreadsheet_read_workbook(GBytes *contents, GError **error)
{
    g_autoptr(zip_t) archive = ps_zip_open(contents);
    g_autoptr(GPtrArray) sheets =
        g_ptr_array_new_with_free_func((GDestroyNotify)ps_spreadsheet_free);
    g_autoptr(GPtrArray) strings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) percentages = g_array_new(FALSE, FALSE, sizeof(gboolean));
    g_autoptr(xmlDoc) shared = NULL;
    g_autoptr(xmlDoc) styles = NULL;
    Workbook workbook = {archive, 0, strings, percentages};

    if (archive == NULL) {
        fail_damaged(error);
        return NULL;
    }
    if (!load_part(&workbook, "xl/sharedStrings.xml", &shared, error) ||
        !load_part(&workbook, "xl/styles.xml", &styles, error))
        return NULL;
    FOR_EACH_CHILD(item, xmlDocGetRootElement(shared), "si")
    {
        g_ptr_array_add(strings, dup_string(item));
    }
    list_percentages(&workbook, xmlDocGetRootElement(styles));
    return read_worksheets(&workbook, sheets, error) ? g_steal_pointer(&sheets) : NULL;
}
