// An expression: `<value>` as a weight, or null if it is none. It may be a number, a number written as text, or a
// duration without months, which counts in seconds. Java would read "5d" as 5, hence the pattern.
// Only a duration is spelled with a P without being text. From 2^53 on, a float does not hold every whole number.
CASE WHEN $lightest <= `<value>` < 9007199254740992 THEN toFloatOrNull(`<value>`) ELSE head([
  number IN [held IN [`<value>`] | CASE
    WHEN held >= 0 THEN CASE WHEN toFloatOrNull(held) = held THEN toFloatOrNull(held) END
    WHEN held =~ '\\s*\\+?\\d{16,18}\\s*' THEN
      CASE WHEN toFloatOrNull(held) = toIntegerOrNull(trim(held)) THEN toFloatOrNull(held) END
    WHEN held =~ '\\s*\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*' THEN toFloatOrNull(held)
    WHEN toStringOrNull(held) STARTS WITH 'P' AND toStringOrNull(held) <> held THEN CASE held.months
      WHEN 0 THEN ((held.days * 86400.0 + held.seconds) * 1e9 + held.nanosecondsOfSecond) / 1e9
    END
  END] WHERE $lightest <= number <= $heaviest
]) END
