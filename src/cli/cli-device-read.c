/* device read-edid and read-dpcd */
#include "cli.h"

#include "base/ps-file.h"
#include "edid/ps-edid-check.h"

CliStatus
cli_device_read_edid(Cli *cli)
{
    g_auto(CliDevice) choice = {0};
    g_auto(CliOutput) output = {0};
    const GOptionEntry entries[] = {
        CLI_DEVICE_OPTIONS(choice), CLI_EDID_OUTPUT_OPTIONS(output), {NULL}};
    g_autoptr(GError) error = NULL;

    if (!cli_parse(cli, entries, 0, 0, &error) || !cli_require(cli, output.path, "-o OUT", &error))
        return cli_fail(error);

    g_autoptr(PsConnection) connection = cli_device_open(cli, &choice, &error);
    g_autoptr(PsEdid) edid = connection ? ps_connection_read_edid(connection, NULL, &error) : NULL;
    if (edid == NULL)
        return cli_device_fail(&choice, error);
    if (!cli_save_edid(cli, &output, edid, &error))
        return cli_fail(error);
    cli_report_saved(cli, &output, edid, NULL);

    g_autoptr(PsSource) source = ps_connection_dup_edid_source(connection);
    g_autofree char *origin = ps_source_describe(source);
    if (source->origin != PS_ORIGIN_CHIP)
        cli_warn("%s", origin);
    if (ps_edid_require_sound(edid, &error))
        return CLI_DONE;
    cli_warn(_("the EDID was saved as it is, but it is damaged. %s"), error->message);
    return CLI_FAILED;
}

static gboolean
save_dpcd(const CliOutput *output, const PsDpcd *dpcd, GError **error)
{
    static const char *const forms[] = {"binary", "hex"};
    int form = output->form ? cli_choose(output->form, forms, G_N_ELEMENTS(forms), error) : 0;

    return form >= 0 &&
           ps_file_write_taking(output->path,
                                form == 0 ? ps_dpcd_export_binary(dpcd) : ps_dpcd_export_text(dpcd),
                                error);
}

CliStatus
cli_device_read_dpcd(Cli *cli)
{
    g_auto(CliDevice) choice = {0};
    g_auto(CliOutput) output = {0};
    const GOptionEntry entries[] = {
        CLI_DEVICE_OPTIONS(choice),
        CLI_OUTPUT_OPTIONS(output, N_("binary (the default) or hex")),
        {NULL},
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(PsConnection) connection =
        cli_parse(cli, entries, 0, 0, &error) ? cli_device_open(cli, &choice, &error) : NULL;
    g_autoptr(PsDpcd) dpcd = connection ? ps_connection_read_dpcd(connection, NULL, &error) : NULL;

    if (dpcd == NULL)
        return cli_device_fail(&choice, error);
    if (output.path != NULL && !save_dpcd(&output, dpcd, &error))
        return cli_fail(error);
    if (cli_is_standard_output(output.path))
        return CLI_DONE;
    if (cli->wants_json) {
        ps_json_begin_object(cli->json, NULL);
        ps_json_add_string(cli->json, "file", output.path);
        cli_json_add_dpcd(cli->json, dpcd);
        ps_json_end_object(cli->json);
    } else {
        g_autoptr(PsField) fields = ps_dpcd_describe(dpcd);

        cli_print_fields(fields, 0);
    }
    return CLI_DONE;
}
