#include "support.h"

#include "base/ps-file.h"
#include "edid/ps-edid-edit.h"
#include "edid/ps-edid-match.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

/* GLib 2.74 leaks the names of each test's folders on purpose, and cannot tell LeakSanitizer so.
 * The line that ends a test is the last moment to take hold of them. */
static void
print_and_hold_folders(const char *text)
{
    static GPtrArray *held;

    if (g_str_has_prefix(text, "ok ")) {
        gconstpointer names[] = {g_get_home_dir(),         g_get_user_cache_dir(),
                                 g_get_user_config_dir(),  g_get_user_data_dir(),
                                 g_get_user_state_dir(),   g_get_user_runtime_dir(),
                                 g_get_system_data_dirs(), g_get_system_config_dirs()};

        held = held ? held : g_ptr_array_new();
        for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
            g_ptr_array_add(held, (gpointer)names[i]);
    }
    fputs(text, stdout);
    fflush(stdout);
}

void
support_init(int *argc, char ***argv)
{
    setlocale(LC_ALL, "C.UTF-8");
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    if (glib_check_version(2, 76, 0) != NULL)
        g_set_print_handler(print_and_hold_folders);
}

char *
support_shared_path(const char *relative)
{
    const char *folder = g_getenv("PANELSCOPE_SHARED");

    if (folder != NULL && g_file_test(folder, G_FILE_TEST_IS_DIR))
        return g_build_filename(folder, relative, NULL);
    g_test_skip("the folder of datasheets and corpora (PANELSCOPE_SHARED) is missing");
    return NULL;
}

GPtrArray *
support_shared_table(const char *relative)
{
    g_autofree char *path = support_shared_path(relative);
    g_autofree char *text = NULL;

    if (path == NULL)
        return NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit_set(text, "\n", -1);
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (char **line = lines + 1; *line && **line; line++)
        g_ptr_array_add(rows, g_strsplit(*line, "\t", -1));
    g_assert_cmpuint(rows->len, >, 0);
    return rows;
}

char *
support_find_program(const char *name)
{
    char *path = g_find_program_in_path(name);

    if (path == NULL)
        g_test_skip_printf("%s is not installed", name);
    return path;
}

GBytes *
support_bytes_from_hex(const char *hex)
{
    GByteArray *bytes = g_byte_array_new();

    for (; *(hex += strspn(hex, " \n")); hex += 2) {
        guint8 byte = g_ascii_xdigit_value(hex[0]) * 16 + g_ascii_xdigit_value(hex[1]);

        g_byte_array_append(bytes, &byte, 1);
    }
    return g_byte_array_free_to_bytes(bytes);
}

PsEdid *
support_edid_from_bytes(const guint8 *data, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    PsEdid *edid = ps_edid_new(bytes, NULL);

    g_assert_nonnull(edid);
    return edid;
}

PsEdid *
support_edid_from_hex(const char *hex)
{
    g_autoptr(GBytes) bytes = support_bytes_from_hex(hex);

    return support_edid_from_bytes(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

PsLibrary *
support_library(void)
{
    static PsLibrary *library;

    if (library == NULL)
        library = ps_library_new(NULL);
    return library;
}

PsSpec *
support_spec(const char *id)
{
    PsSpec *spec = ps_library_find(support_library(), id);

    g_assert_nonnull(spec);
    return spec;
}

PsEdid *
support_reference_edid(const char *id)
{
    return ps_spec_dup_reference_edid(support_spec(id));
}

PsSpec *
support_spec_from_groups(const char *groups)
{
    char *text = g_strconcat("[Panel]\nformat=1\nid=test\nmodel=Test\n", groups, NULL);
    g_autoptr(GBytes) contents = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;
    PsSpec *spec = ps_spec_parse(contents, "test.panel", &error);

    g_assert_no_error(error);
    return spec;
}

static void
close_sum(guint8 *data, gsize size)
{
    data[size - 1] = 0;
    for (gsize i = 0; i + 1 < size; i++)
        data[size - 1] -= data[i];
}

PsEdid *
support_extended_edid(void)
{
    g_autoptr(PsEdid) base = support_reference_edid("auo-b140han04.2");
    /* Video codes, colorimetry, HDR metadata, AMD's block, and an unknown one. */
    g_autoptr(GBytes) cta = support_bytes_from_hex(
        "02032300 429004 e3058000 e606050160 4020 6d1a0000 020330a5 00006010 6010 e27742");
    /* Type VII, Adaptive-Sync, power sequencing, and an unknown block. */
    g_autoptr(GBytes) displayid =
        support_bytes_from_hex("7020790200 220014 fb300a84 ff09 9f00 2f80 1f00 9f05 2f00 0200 0400"
                               "2b0006 270030a40000 0d0006 55191928 1414 550003 c0ffee");
    guint8 data[3 * PS_EDID_BLOCK_BYTES] = {0};

    memcpy(data, base->data, PS_EDID_BLOCK_BYTES);
    memcpy(data + 128, g_bytes_get_data(cta, NULL), g_bytes_get_size(cta));
    memcpy(data + 256, g_bytes_get_data(displayid, NULL), g_bytes_get_size(displayid));
    data[0x7e] = 2;
    close_sum(data + 257, 126);
    for (int block = 0; block < 3; block++)
        close_sum(data + block * PS_EDID_BLOCK_BYTES, PS_EDID_BLOCK_BYTES);
    return support_edid_from_bytes(data, sizeof data);
}

void
support_edit(PsEdid **edid, const char *id, const char *text)
{
    g_autoptr(PsEdid) before = *edid;
    g_autoptr(GError) error = NULL;

    *edid = ps_edid_set_field(before, id, text, &error);
    g_assert_no_error(error);
}

PsResult *
support_inspect(PsEdid *edid, PsSpec *spec)
{
    g_autoptr(PsInspection) inspection = ps_inspection_new();
    g_autoptr(PsSource) source = ps_source_new(PS_ORIGIN_FILE, "test");

    ps_inspection_set_spec(inspection, spec);
    ps_inspection_set_edid(inspection, edid, edid ? source : NULL);
    return ps_inspect(inspection, support_library());
}

char *
support_keys_with(const GPtrArray *findings, PsVerdict verdict)
{
    g_autoptr(GPtrArray) keys = g_ptr_array_new();

    for (guint i = 0; i < findings->len; i++) {
        const PsFinding *finding = findings->pdata[i];

        if (finding->verdict == verdict &&
            !g_ptr_array_find_with_equal_func(keys, finding->key, g_str_equal, NULL))
            g_ptr_array_add(keys, finding->key);
    }
    g_ptr_array_add(keys, NULL);
    return g_strjoinv(" ", (char **)keys->pdata);
}

void
support_assert_contains(const char *text, const char *part, const char *file, int line)
{
    if (text == NULL || strstr(text, part) == NULL)
        g_error("%s:%d: “%s” is not in: %s", file, line, part, text ? text : "(nothing)");
}

char *
support_file(const char *name, GBytes *contents)
{
    char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);

    g_assert_cmpint(g_mkdir_with_parents(g_get_user_cache_dir(), 0700), ==, 0);
    g_assert_true(contents == NULL || ps_file_write(path, contents, NULL));
    return path;
}

GBytes *
support_read(const char *path)
{
    g_autoptr(GError) error = NULL;
    GBytes *contents = ps_file_read(path, 64 * PS_MIB, &error);

    g_assert_no_error(error);
    return contents;
}

SupportRun *
support_run(const char *program, ...)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), "XDG_DATA_HOME", g_get_user_data_dir(), TRUE);
    g_autoptr(GError) error = NULL;
    SupportRun *run = g_new0(SupportRun, 1);
    va_list arguments;

    g_assert_nonnull(program);
    environment = g_environ_setenv(environment, "XDG_CACHE_HOME", g_get_user_cache_dir(), TRUE);
    va_start(arguments, program);
    for (const char *word = program; word != NULL; word = va_arg(arguments, const char *))
        g_ptr_array_add(words, (gpointer)word);
    va_end(arguments);
    g_ptr_array_add(words, NULL);
    g_spawn_sync(NULL, (char **)words->pdata, environment, G_SPAWN_SEARCH_PATH, NULL, NULL,
                 &run->out, &run->err, &run->status, &error);
    g_assert_no_error(error);
    if (!WIFEXITED(run->status) || strstr(run->err, "Sanitizer") || strstr(run->err, "CRITICAL"))
        g_error("%s crashed: %s", program, run->err);
    run->status = WEXITSTATUS(run->status);
    return run;
}

void
support_run_free(SupportRun *run)
{
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

JsonObject *
support_parse_json(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(JsonNode) root = json_from_string(text, &error);

    g_assert_no_error(error);
    g_assert_nonnull(root);
    return json_node_dup_object(root);
}
