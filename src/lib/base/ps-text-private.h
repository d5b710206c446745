#pragma once

#include <glib.h>

/* The byte that the two hex digits at @text spell; -1 when they are anything else. */
static inline int
ps_text_parse_hex_pair(const char *text)
{
    if (!g_ascii_isxdigit(text[0]) || !g_ascii_isxdigit(text[1]))
        return -1;
    return g_ascii_xdigit_value(text[0]) * 16 + g_ascii_xdigit_value(text[1]);
}
