"""Small made-up inputs, written without the product's code."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

LINE_LIST_HEADER = (
    "id_evento_caso,edad_años_meses,residencia_departamento_nombre,fecha_inicio_sintomas,"
    "fecha_apertura,cuidado_intensivo,fecha_cui_intensivo,fallecido,fecha_fallecimiento,"
    "clasificacion_resumen,residencia_provincia_id,fecha_diagnostico,residencia_departamento_id,"
    "ultima_actualizacion"
)
WEEKLY_HEADER = (
    "departamento_id,departamento_nombre,provincia_id,provincia_nombre,año,"
    "semanas_epidemiologicas,evento_nombre,grupo_edad_desc,cantidad_casos\n"
)


def person(onset="2020-06-10", opened="2020-06-13", **cells):
    row = {"name": "San Fernando", "onset": onset, "opened": opened, "in_icu": "NO", "icu": ""}
    row |= {"died": "NO", "death": "", "status": "Confirmado", "province": "22"}
    return row | {"diagnosis": opened, "department": "140"} | cells


def line_list(people, updated="2020-06-25"):
    rows = ([n, "Años", *row.values(), updated] for n, row in enumerate(people))
    lines = (",".join(f'"{cell}"' for cell in row) for row in rows)
    return "\n".join([LINE_LIST_HEADER, *lines, ""])


def outbreak(seed=0, days=90, people=2500):
    """People in three provinces, opened from 1 April 2020 on; a third have no onset."""
    random, rows = np.random.default_rng(seed), []
    for _ in range(people):
        opened = date(2020, 4, 1) + timedelta(int(days * random.random() ** 0.6))
        onset = "" if random.random() < 0.33 else opened - timedelta(int(random.integers(-2, 9)))
        diagnosis = opened + timedelta(int(random.integers(3)))
        province = random.choice(["22", "58", "62"])
        rows.append(person(str(onset), str(opened), province=province, diagnosis=str(diagnosis)))
    return rows


def waves(days=200, regions=("a", "b", "c"), seed=0, size=200):
    """Poisson counts around slow waves, with a weekday effect."""
    random, t = np.random.default_rng(seed), np.arange(days)[:, None]
    mean = (
        size
        * np.exp(np.sin(t / 25 + random.random(len(regions))))
        * (1 + 0.2 * np.cos(t * 2 * np.pi / 7))
    )
    index = pd.date_range("2021-01-01", periods=days, name="date")
    return pd.DataFrame(random.poisson(mean).astype(float), index, list(regions))


def long_table(cases, population=1_000_000):
    rows = cases.rename_axis(columns="region").stack().rename("cases").reset_index()
    rows = rows.astype({"cases": int})
    return (rows.assign(population=population) if population else rows).to_csv(index=False)


def series(values, start="2021-01-01"):
    return pd.DataFrame({"a": np.asarray(values, float)}, pd.date_range(start, periods=len(values)))
