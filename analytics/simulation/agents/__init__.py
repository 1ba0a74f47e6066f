"""The agent-based dengue model of a temperate town (Pais, section 4), over arrays.

Eggs, larvae and pupae are counted by brood, with binomial deaths; adults and people are
individuals. A day has twelve active hours. The rules come from three places.

From the paper:

- A female's cycle is a meal, two days of gestation, and up to two in search of water. After three
  cycles she bites no more.
- She flies a cell an hour, within 15 m of her birthplace, towards a person within 15 m.
- Eggs hatch outdoors when water rises above the level at which they were laid, and indoors once
  they are ripe.
- The virus incubates in a mosquito for 4 + exp(`incubation_constant` - 0.123 T) days. This is the
  paper's equation, which gives 6.5 days at 25 °C, although its text says 8 to 12.
- Two constants are corrected: the gas constant to 1.987, and the 270 in larval mortality to 278.

From its authors' program:

- A female changes phase at a day's end, so a cycle takes three days or more.
- `aquatic_cap` limits the eggs, larvae and pupae of each 3,000 containers. The program also lowers
  it from April; here it is constant.

Choices made here:

- The person towards whom a female flies is the nearest.
- Evaporation has the paper's form, scaled to 3.5 mm a day at 25 °C and 7 km/h.
- The sizes of homes, workplaces and places of leisure.
- The number of cases that make an outbreak, `outbreak_cases`.
"""
