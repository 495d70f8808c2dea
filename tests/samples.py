"""Published figures that the tests of several packages use."""

LEITWEG_ID = "04011000-1234512345-06"  # the example of its specification


# §14a sheets for 2025 and 2026 of Schwäbisch Hall, Netze BW, Berlin, Mainz, enercity, MITNETZ and
# Wanfried: the prices (energy, Module 1, Module 2, high, low), the windows and their quarters.
MODULE_SHEETS = [
    ("5.53 -108.70 2.21 8.14 1.11", "HT 10:00 14:00,HT 18:00 20:00,NT 22:00 07:00", "124"),
    ("7.57 -124.00 3.03 11.06 3.03", "HT 17:00 22:00,NT 10:00 14:00", "1234"),
    ("7.46 -123.18 2.98 13.94 2.61", "HT 17:15 20:15,NT 22:15 06:30", "1234"),
    ("6.72 -117.63 2.69 7.86 1.01", "HT 16:45 20:00,NT 22:00 06:00", "14"),
    ("8.54 -131.28 3.42 13.35 0.86", "HT 16:30 20:15,NT 00:00 06:00", "1234"),
    ("6.31 -114.55 2.52 12.62 0.69", "HT 08:00 12:00,HT 17:00 19:00,NT 19:00 03:00", "14"),
    ("8.62 -131.88 3.45 10.84 3.45", "HT 17:00 19:00,NT 01:00 04:00", "14"),
]
