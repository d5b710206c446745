#include "cli.h"

CliStatus
cli_edid_convert(Cli *cli)
{
    g_auto(CliOutput) output = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(PsEdid) edid = cli_parse_edid_to_save(cli, &output, &error);

    if (edid == NULL || !cli_save_edid(cli, &output, edid, &error))
        return cli_fail(error);
    cli_report_saved(cli, &output, edid, NULL);
    return CLI_DONE;
}
