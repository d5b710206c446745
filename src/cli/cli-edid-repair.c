#include "cli.h"

#include "edid/ps-edid-check.h"
#include "edid/ps-edid-edit.h"

CliStatus
cli_edid_repair(Cli *cli)
{
    g_auto(CliOutput) output = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(PsEdid) edid = cli_parse_edid_to_save(cli, &output, &error);

    if (edid == NULL)
        return cli_fail(error);

    g_autoptr(GPtrArray) changes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) findings = ps_findings_new();
    g_autoptr(PsEdid) repaired = ps_edid_repair(edid, changes);
    if (!cli_save_edid(cli, &output, repaired, &error))
        return cli_fail(error);
    if (changes->len == 0 && !cli->wants_json)
        g_ptr_array_add(changes, g_strdup(_("Header, length and checksums needed no repair.")));
    cli_report_saved(cli, &output, repaired, changes);

    ps_edid_check(repaired, NULL, findings);
    for (guint i = 0; i < findings->len; i++) {
        const PsFinding *finding = findings->pdata[i];

        if (finding->verdict == PS_VERDICT_FAIL)
            cli_warn(_("repair cannot mend %s: %s"), finding->key, finding->message);
    }
    return ps_edid_require_sound(repaired, NULL) ? CLI_DONE : CLI_FAILED;
}
