#include "tools/epdwave/chip_names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define CHIP_NAME_SIZE 16
#define MOST_CHIPS 32
#define DIGITS "0123456789"

/* The length of a name such as UC8276C or the Uc8179 of Uc8179Driver, or 0. */
static size_t chip_name_length(const char *text)
{
    static const char *const makers[] = {"ssd", "uc", "il", "jd", "ek", "gd", NULL};
    size_t length = 0;

    for (const char *const *maker = makers; *maker; maker++)
        if (tolower((unsigned char)*text) == **maker &&
            strncasecmp(text, *maker, strlen(*maker)) == 0)
            length = strlen(*maker);
    size_t digits = length ? strspn(text + length, DIGITS) : 0;
    if (digits < 4)
        return 0;
    length += digits;
    while (isalnum((unsigned char)text[length]) &&
           !(isupper((unsigned char)text[length]) && islower((unsigned char)text[length + 1])))
        length++;
    return length < CHIP_NAME_SIZE ? length : 0;
}

const char *chip_names_at(const struct buffer *chips, size_t index)
{
    return index * CHIP_NAME_SIZE < chips->length ? buffer_text(chips) + index * CHIP_NAME_SIZE
                                                  : NULL;
}

static void add_chip(struct buffer *chips, const char chip[CHIP_NAME_SIZE])
{
    for (size_t i = 0; chip_names_at(chips, i); i++)
        if (i == MOST_CHIPS || strcasecmp(chip_names_at(chips, i), chip) == 0)
            return;
    buffer_append(chips, chip, CHIP_NAME_SIZE);
}

void chip_names_find(const char *text, struct buffer *chips)
{
    for (const char *at = text; *at; at++) {
        size_t length = chip_name_length(at);
        char chip[CHIP_NAME_SIZE] = {0};

        /* Not the "il2024" of april2024. */
        if (length == 0 ||
            (at > text && islower((unsigned char)at[-1]) && islower((unsigned char)*at)))
            continue;
        add_chip(chips, memcpy(chip, at, length));
        for (const char *end = at + length; *end++ == '/';) {
            bool ends_in_digit = isdigit((unsigned char)chip[length - 1]);
            size_t count = ends_in_digit ? strspn(end, DIGITS) : isalpha((unsigned char)*end) != 0;

            if (count == 0 || count > 4 || isalnum((unsigned char)end[count]) ||
                (end[count] == '.' && isalnum((unsigned char)end[count + 1])))
                break;
            memcpy(chip + length - count, end, count);
            add_chip(chips, chip);
            end += count;
        }
    }
}

static bool is_called(const struct controller *controller, const char *chip)
{
    for (const char *const *alias = controller->aliases; *alias; alias++)
        if (strcasecmp(*alias, chip) == 0)
            return true;
    return strcasecmp(controller->name, chip) == 0;
}

/* Also as SSD1675 may mean the SSD1675A or the SSD1675B. */
static bool may_mean(const char *chip, const struct controller *controller)
{
    return is_called(controller, chip) || strncasecmp(controller->name, chip, strlen(chip)) == 0;
}

const struct controller *chip_names_controller(const struct buffer *chips)
{
    for (const struct controller *const *controller = controllers; *controller; controller++) {
        bool is_named = false;
        bool is_alone = true;

        for (size_t i = 0; chip_names_at(chips, i); i++) {
            is_named |= is_called(*controller, chip_names_at(chips, i));
            is_alone &= may_mean(chip_names_at(chips, i), *controller);
        }
        if (is_named && is_alone)
            return *controller;
    }
    return NULL;
}

const char *chip_names_unknown(const struct buffer *chips)
{
    for (size_t i = 0; chip_names_at(chips, i); i++) {
        const struct controller *const *controller = controllers;

        while (*controller && !may_mean(chip_names_at(chips, i), *controller))
            controller++;
        if (!*controller)
            return chip_names_at(chips, i);
    }
    return NULL;
}
