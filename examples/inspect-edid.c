/* Holds an EDID against the datasheet of the panel that it names.
 *
 *     cc inspect-edid.c $(pkg-config --cflags --libs panelscope) -o inspect-edid
 *     ./inspect-edid /sys/class/drm/card0-eDP-1/edid
 */
#include <locale.h>
#include <panelscope.h>

int
main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    setlocale(LC_CTYPE, "");
    g_autoptr(PsInput) input = argc == 2 ? ps_input_new_for_path(argv[1], &error) : NULL;
    if (input == NULL) {
        g_printerr("%s\n", error ? error->message : "Usage: inspect-edid FILE");
        return 2;
    }

    g_autoptr(PsLibrary) library = ps_library_new(NULL);
    g_autoptr(PsInspection) inspection = ps_inspection_new();
    ps_input_apply(input, 0, inspection);

    g_autoptr(PsResult) result = ps_inspect(inspection, library);
    for (guint i = 0; i < result->findings->len; i++) {
        const PsFinding *finding = result->findings->pdata[i];

        if (ps_verdict_needs_attention(finding->verdict))
            g_print("%s %s: %s\n", ps_verdict_name(finding->verdict), finding->key,
                    finding->message);
    }
    g_print("Verdict: %s\n", ps_verdict_name(result->verdict));
    return 0;
}
