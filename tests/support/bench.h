/* The product's device layer on the emulated bench. */
#pragma once

#include "emu.h"
#include "ps-device.h"
#include "ps-write.h"
#include "support.h"

typedef struct {
    EmuBench *bench;
    EmuAdapter *adapter;
    EmuEeprom *eeprom;
    EmuWire *wire;
    PsDevice device;
} Rig;

/* One adapter with a panel, behind an SN65DSI86 if @is_bridged. */
Rig *rig_new(EmuChip chip, GBytes *edid, gboolean is_bridged);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Each opens and closes the device, as the programs do. */
PsEdid *rig_read(Rig *rig, GError **error);
PsWritePlan *rig_plan(Rig *rig, const PsEdid *edid, GError **error);
PsWriteOutcome *rig_run(Rig *rig, const PsWritePlan *plan);

/* Whether the EEPROM starts with @contents. */
gboolean rig_holds(Rig *rig, GBytes *contents);

/* Registers @test once for each of the seven kinds of adapter; CHIP() reads its data. */
void rig_add_for_each_chip(const char *name, GTestDataFunc test);
#define CHIP(data) ((EmuChip)GPOINTER_TO_INT(data))
