#include "values.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void list_add(name_list *list, const char *name) {
    const size_t used = strlen(list->names), length = strlen(name);
    for (const char *at = list->names; length && (at = strstr(at, name)); at++) {
        if (at > list->names && at[-1] == ' ' && (!at[length] || at[length] == ',')) return;
    }
    if (used + length + 3 > sizeof list->names) {
        list->left_out++;
        return;
    }
    if (used) list->names[used] = ',';
    char *end = list->names + used + (used ? 1 : 0);
    *end = ' ';
    memcpy(end + 1, name, length + 1);
}

static void list_warn(const lw_import *job, const char *title, const name_list *list) {
    char message[512], more[32] = "";
    if (list->left_out) snprintf(more, sizeof more, " and %u more", list->left_out);
    snprintf(message, sizeof message, "%.60s:%s%s", title, list->names, more);
    if (*list->names || list->left_out) job->warn(job, message);
}

/* A string's valueint is free to say that it was read. */
static const char *mark(vmt_values *values, const char *key, bool is_read) {
    cJSON *item = cJSON_GetObjectItemCaseSensitive(values->keys, key);
    if (!item) return "";
    item->valueint = is_read;
    return item->valuestring;
}

const char *value_text(vmt_values *values, const char *key) {
    return mark(values, key, true);
}

void value_reject(vmt_values *values, const char *key) {
    mark(values, key, false);
}

/* Unlike strtod, this ignores the locale. Gives the end of the number, or NULL. */
static const char *scan_number(const char *at, double *out) {
    const double sign = *at == '-' ? -1 : 1;
    if (*at == '-' || *at == '+') at++;
    double digits = 0, divisor = 1;
    bool any = false;
    for (bool in_fraction = false; (*at >= '0' && *at <= '9') || (*at == '.' && !in_fraction);
         at++) {
        if (*at == '.') {
            in_fraction = true;
            continue;
        }
        any = true;
        digits = 10 * digits + (*at - '0');
        if (in_fraction) divisor *= 10;
    }
    *out = sign * digits / divisor;
    if (*at == 'e' || *at == 'E') {
        char *end = NULL;
        *out *= pow(10, (double)strtol(at + 1, &end, 10));
        at = end;
    }
    if (*at == 'f') at++;
    return any && isfinite(*out) && strchr(" \t]}", *at) ? at : NULL;
}

/* How many numbers there are, up to four; 0 if anything else is there too. */
static uint32_t scan_numbers(const char *at, double out[4]) {
    uint32_t count = 0;
    while (*(at += strspn(at, " \t[]{}"))) {
        if (count == 4 || !(at = scan_number(at, &out[count++]))) return 0;
    }
    return count;
}

double value_number(vmt_values *values, const char *key, double absent, double most) {
    const char *text = value_text(values, key);
    double numbers[4] = {0};
    if (scan_numbers(text, numbers) == 1) return fmin(fmax(numbers[0], 0), most);
    if (*text) list_add(&values->malformed, key);
    return absent;
}

bool value_flag(vmt_values *values, const char *key) {
    return value_number(values, key, 0, 1) >= 1;
}

triple value_triple(vmt_values *values, const char *key, triple absent) {
    const char *text = value_text(values, key);
    double numbers[4] = {0};
    const uint32_t count = scan_numbers(text, numbers);
    if (count == 0 || count == 2) {
        if (*text) list_add(&values->malformed, key);
        return absent;
    }
    const double white = strchr(text, '{') ? 255 : 1;
    triple out;
    for (uint32_t i = 0; i < 3; i++)
        out.at[i] = fmin(fmax(numbers[count == 1 ? 0 : i] / white, 0), 100);
    return out;
}

bool value_texture(vmt_values *values, const char *key, char path[VMT_PATH_SIZE]) {
    const char *name = value_text(values, key);
    if (*name && vmt_find(values->job, name, ".vtf", path)) return true;
    if (*name) list_add(&values->missing, name);
    *path = '\0';
    return false;
}

/* Not so the keys of tools and physics, nor those that are empty or switched off. */
static bool affects_the_look(const cJSON *item) {
    static const char *const idle[] = {"$model",   "$surfaceprop",  "$surfaceprop2",
                                       "$nodecal", "$reflectivity", "$forcephong"};
    for (size_t i = 0; i < LW_COUNT(idle); i++) {
        if (strcmp(item->string, idle[i]) == 0) return false;
    }
    return item->string[0] != '%' && *item->valuestring && strcmp(item->valuestring, "0") != 0;
}

void values_report(const vmt_values *values) {
    name_list unread = {0};
    for (const cJSON *item = values->keys->child; item; item = item->next) {
        if (!item->valueint && affects_the_look(item)) list_add(&unread, item->string);
    }
    list_warn(values->job, "not supported, and ignored", &unread);
    list_warn(values->job, "missing textures", &values->missing);
    list_warn(values->job, "not numbers, so left at their defaults", &values->malformed);
}
