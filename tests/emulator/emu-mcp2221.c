/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The Microchip MCP2221A: one 64-byte reply to each command, and an I2C engine with states. */

#include <linux/usb/ch9.h>

#include "emu-usb.h"

#define REPORT_BYTES 64
#define CHUNK_BYTES 60
#define ENDPOINT_OUT 0x03
#define ENDPOINT_IN 0x83
/* One in the IN buffer, and its successor's command in the OUT one. */
#define MAX_UNREAD_REPLIES 2
#define CLOCK_HZ 12000000
#define DIVIDER_OFFSET 3
#define N_PINS 4

enum {
    COMMAND_STATUS = 0x10,
    COMMAND_FETCH = 0x40,
    COMMAND_SET_GPIO = 0x50,
    COMMAND_GET_GPIO = 0x51,
    COMMAND_SET_SRAM = 0x60,
    COMMAND_GET_SRAM = 0x61,
    COMMAND_RESET = 0x70,
    COMMAND_WRITE = 0x90,
    COMMAND_READ = 0x91,
    COMMAND_WRITE_RESTART = 0x92,
    COMMAND_READ_RESTART = 0x93,
    COMMAND_WRITE_NO_STOP = 0x94,
    COMMAND_READ_FLASH = 0xb0,
    COMMAND_WRITE_FLASH = 0xb1,
};

typedef enum {
    STATE_IDLE = 0x00,
    STATE_START_TIMEOUT = 0x12,
    STATE_RESTART_TIMEOUT = 0x17,
    STATE_NAK = 0x25,
    STATE_WRITING = 0x41,
    STATE_WRITE_TIMEOUT = 0x44,
    STATE_HELD = 0x45,
    STATE_READING = 0x50,
    STATE_READ_TIMEOUT = 0x52,
    STATE_CHUNK_READY = 0x54,
    STATE_LAST_CHUNK_READY = 0x55,
    STATE_STOPPING = 0x60,
    STATE_STOP_TIMEOUT = 0x62,
} State;

enum {
    ASK_CANCEL = 0x10,
    CANCEL_NEEDLESS = 0x11,
    ASK_SPEED = 0x20,
    SPEED_REFUSED = 0x21,
    RESULT_BUSY = 0x01,
    RESULT_NO_DATA = 0x41,
    COUNT_INVALID = 0x7f,
    LEVEL_NOT_GPIO = 0xee,
    DIRECTION_NOT_GPIO = 0xef,
};

/* A pin's byte in the SRAM settings. */
enum {
    PIN_FUNCTION = 0x07, /* 0 is GPIO */
    PIN_INPUT = 0x08,
    PIN_HIGH = 0x10,
};

typedef struct {
    EmuReplies replies;
    guint8 divider;
    guint8 pins[N_PINS];

    State state;
    guint busy_polls;
    gboolean was_used;
    guint8 command;
    guint8 address_byte;
    guint asked_bytes;
    guint moved_bytes;
    guint8 chunk[CHUNK_BYTES];
    gsize chunk_bytes;
} Mcp2221;

static gboolean
is_read(guint8 command)
{
    return command == COMMAND_READ || command == COMMAND_READ_RESTART;
}

static gboolean
is_stuck(EmuAdapter *adapter)
{
    return emu_wire_get_stuck(adapter->wire) != EMU_STUCK_NONE;
}

/* The state that the host sees, which lags while the chip is set to be slow. */
static State
poll_state(Mcp2221 *chip)
{
    if (chip->busy_polls == 0)
        return chip->state;
    chip->busy_polls--;
    return is_read(chip->command) ? STATE_READING : STATE_WRITING;
}

static State
fail_with_nak(EmuAdapter *adapter)
{
    emu_wire_stop(adapter->wire);
    return STATE_NAK;
}

static State
read_chunk(EmuAdapter *adapter)
{
    Mcp2221 *chip = adapter->state;

    if (is_stuck(adapter))
        return STATE_READ_TIMEOUT;

    chip->chunk_bytes = MIN(chip->asked_bytes - chip->moved_bytes, CHUNK_BYTES);
    chip->moved_bytes += chip->chunk_bytes;

    gboolean is_last = chip->moved_bytes == chip->asked_bytes;

    emu_wire_read_bytes(adapter->wire, chip->chunk, chip->chunk_bytes, is_last);
    if (!is_last)
        return STATE_CHUNK_READY;
    emu_wire_stop(adapter->wire);
    return STATE_LAST_CHUNK_READY;
}

static State
write_chunk(EmuAdapter *adapter, const guint8 *data)
{
    Mcp2221 *chip = adapter->state;
    gsize length = MIN(chip->asked_bytes - chip->moved_bytes, CHUNK_BYTES);

    if (is_stuck(adapter))
        return STATE_WRITE_TIMEOUT;

    gsize acked = emu_wire_write_bytes(adapter->wire, data, length);

    chip->moved_bytes += acked;
    if (acked < length)
        return fail_with_nak(adapter);
    if (chip->moved_bytes < chip->asked_bytes)
        return STATE_WRITING;
    if (chip->command == COMMAND_WRITE_NO_STOP)
        return STATE_HELD;
    emu_wire_stop(adapter->wire);
    return STATE_IDLE;
}

static State
begin_transfer(EmuAdapter *adapter, const guint8 *command)
{
    Mcp2221 *chip = adapter->state;
    gboolean reading = is_read(command[0]);

    chip->was_used = TRUE;
    chip->busy_polls = adapter->busy_polls;
    chip->command = command[0];
    chip->asked_bytes = command[1] | command[2] << 8;
    chip->moved_bytes = 0;
    chip->address_byte = command[3];

    if (is_stuck(adapter))
        return chip->state == STATE_HELD ? STATE_RESTART_TIMEOUT : STATE_START_TIMEOUT;
    if (!emu_wire_begin(adapter->wire, command[3] >> 1, reading))
        return fail_with_nak(adapter);
    return reading ? read_chunk(adapter) : write_chunk(adapter, command + 4);
}

static void
run_transfer(EmuAdapter *adapter, const guint8 *command, guint8 *reply)
{
    Mcp2221 *chip = adapter->state;
    gboolean is_restart = command[0] == COMMAND_WRITE_RESTART || command[0] == COMMAND_READ_RESTART;
    gboolean is_slow = chip->busy_polls > 0;
    State state = poll_state(chip);

    reply[2] = state;
    if (!is_slow && state == STATE_WRITING && command[0] == chip->command)
        chip->state = write_chunk(adapter, command + 4);
    else if (state != STATE_IDLE && !(state == STATE_HELD && is_restart))
        reply[1] = RESULT_BUSY;
    else if (command[1] != 0 || command[2] != 0)
        chip->state = begin_transfer(adapter, command);
}

static void
fetch(EmuAdapter *adapter, guint8 *reply)
{
    Mcp2221 *chip = adapter->state;
    State state = poll_state(chip);

    reply[2] = state;
    if (state == STATE_CHUNK_READY || state == STATE_LAST_CHUNK_READY) {
        reply[3] = chip->chunk_bytes;
        memcpy(reply + 4, chip->chunk, chip->chunk_bytes);
        chip->state = state == STATE_CHUNK_READY ? read_chunk(adapter) : STATE_IDLE;
    } else if (state != STATE_IDLE) {
        reply[1] = state == STATE_NAK ? 0 : RESULT_NO_DATA;
        reply[3] = COUNT_INVALID;
    }
}

static guint8
cancel(EmuAdapter *adapter)
{
    Mcp2221 *chip = adapter->state;

    /* The engine locks up if it has never run, and only a reset frees it. */
    if (!chip->was_used) {
        chip->state = STATE_STOP_TIMEOUT;
        return ASK_CANCEL;
    }
    chip->busy_polls = 0;
    if (chip->state == STATE_IDLE)
        return CANCEL_NEEDLESS;
    emu_wire_stop(adapter->wire);
    chip->state = STATE_IDLE;
    return ASK_CANCEL;
}

static void
report_status(EmuAdapter *adapter, const guint8 *command, guint8 *reply)
{
    static const guint8 revisions[] = {'A', '6', '1', '2'};
    Mcp2221 *chip = adapter->state;
    EmuStuck stuck = emu_wire_get_stuck(adapter->wire);

    if (command[2] == ASK_CANCEL)
        reply[2] = cancel(adapter);

    State state = reply[2] == ASK_CANCEL ? STATE_STOPPING : poll_state(chip);

    if (command[3] == ASK_SPEED) {
        reply[3] = state == STATE_IDLE ? ASK_SPEED : SPEED_REFUSED;
        reply[4] = command[4];
        if (state == STATE_IDLE)
            chip->divider = command[4];
    }
    reply[8] = state;
    reply[9] = chip->asked_bytes;
    reply[10] = chip->asked_bytes >> 8;
    reply[11] = chip->moved_bytes;
    reply[12] = chip->moved_bytes >> 8;
    reply[14] = chip->divider;
    reply[16] = chip->address_byte;
    if (chip->was_used) {
        /* Undocumented: the last condition on the bus, and that the engine has run. */
        reply[18] = state == STATE_HELD ? 0x08 : 0x10;
        reply[21] = 0x60;
    }
    reply[20] = state == STATE_NAK ? 0x40 : 0x00;
    reply[22] = stuck != EMU_STUCK_SCL_LOW && emu_wire_is_idle(adapter->wire);
    reply[23] = stuck != EMU_STUCK_SDA_LOW;
    memcpy(reply + 46, revisions, sizeof revisions);
}

static void
get_gpio(EmuAdapter *adapter, guint8 *reply)
{
    Mcp2221 *chip = adapter->state;

    for (guint n = 0; n < N_PINS; n++) {
        guint8 pin = chip->pins[n];
        guint8 *answer = reply + 2 + 2 * n;

        if (pin & PIN_FUNCTION) {
            answer[0] = LEVEL_NOT_GPIO;
            answer[1] = DIRECTION_NOT_GPIO;
        } else {
            answer[0] = pin & PIN_INPUT ? adapter->gpio_levels >> n & 1 : (pin & PIN_HIGH) != 0;
            answer[1] = (pin & PIN_INPUT) != 0;
        }
    }
}

static void
set_gpio(Mcp2221 *chip, const guint8 *command, guint8 *reply)
{
    for (guint n = 0; n < N_PINS; n++) {
        guint8 *pin = &chip->pins[n];
        guint offset = 2 + 4 * n;
        const guint8 *change = command + offset;

        if (*pin & PIN_FUNCTION) {
            memset(reply + offset, LEVEL_NOT_GPIO, 4);
            continue;
        }
        if (change[0])
            *pin = (*pin & ~PIN_HIGH) | (change[1] ? PIN_HIGH : 0);
        if (change[2])
            *pin = (*pin & ~PIN_INPUT) | (change[3] ? PIN_INPUT : 0);
        memcpy(reply + offset, change, 4);
    }
}

static gboolean
receive(EmuAdapter *adapter, guint8 endpoint, const guint8 *packet, gsize length)
{
    static const guint8 reset_key[] = {COMMAND_RESET, 0xab, 0xcd, 0xef};
    Mcp2221 *chip = adapter->state;
    guint8 command[REPORT_BYTES] = {0};
    guint8 reply[REPORT_BYTES] = {packet[0]};

    if (endpoint != ENDPOINT_OUT)
        return TRUE;
    if (chip->replies.count >= MAX_UNREAD_REPLIES)
        return FALSE;

    memcpy(command, packet, length);
    if (memcmp(command, reset_key, sizeof reset_key) == 0) {
        emu_adapter_reboot_after(adapter, 10);
        return TRUE;
    }

    switch (command[0]) {
    case COMMAND_STATUS:
        report_status(adapter, command, reply);
        break;
    case COMMAND_WRITE:
    case COMMAND_READ:
    case COMMAND_WRITE_RESTART:
    case COMMAND_READ_RESTART:
    case COMMAND_WRITE_NO_STOP:
        run_transfer(adapter, command, reply);
        break;
    case COMMAND_FETCH:
        fetch(adapter, reply);
        break;
    case COMMAND_SET_GPIO:
        set_gpio(chip, command, reply);
        break;
    case COMMAND_GET_GPIO:
        get_gpio(adapter, reply);
        break;
    case COMMAND_SET_SRAM:
        if (command[7] & 0x80)
            memcpy(chip->pins, command + 8, N_PINS);
        break;
    case COMMAND_GET_SRAM:
        memcpy(reply + 22, chip->pins, N_PINS);
        break;
    case COMMAND_WRITE_FLASH:
        adapter->flash_written = TRUE;
        break;
    default:
        reply[1] = command[0] == COMMAND_READ_FLASH ? 0 : RESULT_BUSY;
    }
    emu_replies_push(&chip->replies, reply, sizeof reply);
    return TRUE;
}

static int
send_packet(EmuAdapter *adapter, guint8 endpoint, guint8 *packet)
{
    Mcp2221 *chip = adapter->state;

    return endpoint == ENDPOINT_IN ? emu_replies_pop(&chip->replies, packet) : EMU_USB_NAK;
}

static void
reset(EmuAdapter *adapter)
{
    /* From the factory every pin drives an indicator and none is a GPIO. */
    static const guint8 factory_pins[N_PINS] = {0x12, 0x13, 0x11, 0x11};
    Mcp2221 *chip = adapter->state;

    chip->divider = CLOCK_HZ / 100000 - DIVIDER_OFFSET;
    memcpy(chip->pins, factory_pins, N_PINS);
}

static guint
get_speed_hz(EmuAdapter *adapter)
{
    Mcp2221 *chip = adapter->state;

    return CLOCK_HZ / (chip->divider + DIVIDER_OFFSET);
}

const EmuChipClass emu_mcp2221a_class = {
    .name = "mcp2221a",
    .vendor_id = 0x04d8,
    .product_id = 0x00dd,
    .release_bcd = 0x0100,
    .usb_bcd = 0x0200,
    .speed_mbps = "12",
    .class = {USB_CLASS_MISC, 0x02, 0x01},
    .control_packet_bytes = 8,
    .strings = {"Microchip Technology Inc.", "MCP2221 USB-I2C/UART Combo"},
    .interfaces[0] = {"cdc_acm",
                      {USB_CLASS_COMM, 0x02, 0x01},
                      .endpoints = {{0x81, EMU_ENDPOINT_INTERRUPT, 8}}},
    .interfaces[1] = {"cdc_acm",
                      {USB_CLASS_CDC_DATA},
                      .endpoints = {{0x02, EMU_ENDPOINT_BULK, 16}, {0x82, EMU_ENDPOINT_BULK, 16}}},
    .interfaces[2] = {"usbhid",
                      {USB_CLASS_HID},
                      28,
                      .endpoints = {{ENDPOINT_IN, EMU_ENDPOINT_INTERRUPT, REPORT_BYTES},
                                    {ENDPOINT_OUT, EMU_ENDPOINT_INTERRUPT, REPORT_BYTES}}},
    .state_bytes = sizeof(Mcp2221),
    .reset = reset,
    .receive = receive,
    .send = send_packet,
    .get_speed_hz = get_speed_hz,
};
