// An expression: `<value>` as a weight, or null if it cannot be one.
// A weight is a number, a number written as text, or a duration without months, which counts in seconds.
// It must lie between $lightest and $heaviest, and a whole number must be one that a float holds exactly.
CASE
  // Nearly every weight is a number below 2^53, where floats still hold every whole number.
  WHEN $lightest <= `<value>` < 9007199254740992 THEN toFloatOrNull(`<value>`)

  // An expression cannot declare a variable, so lists of one item give the names `held` and `number`.
  ELSE head([
    number IN [
      held IN [`<value>`] |
      CASE
        // A large number, if it survives the conversion to a float.
        WHEN held >= 0 THEN
          CASE WHEN toFloatOrNull(held) = held THEN toFloatOrNull(held) END

        // A large whole number as text, likewise.
        WHEN held =~ '\\s*\\+?\\d{16,18}\\s*' THEN
          CASE WHEN toFloatOrNull(held) = toIntegerOrNull(trim(held)) THEN toFloatOrNull(held) END

        // Any other number as text. Without the pattern, Java would read "5d" as 5.
        WHEN held =~ '\\s*\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*' THEN
          toFloatOrNull(held)

        // A duration, which is the only value that is spelled with a P and is not text. A month has no fixed length.
        WHEN toStringOrNull(held) STARTS WITH 'P' AND toStringOrNull(held) <> held THEN
          CASE held.months
            WHEN 0 THEN ((held.days * 86400.0 + held.seconds) * 1e9 + held.nanosecondsOfSecond) / 1e9
          END
      END
    ]
    WHERE $lightest <= number <= $heaviest
  ])
END
