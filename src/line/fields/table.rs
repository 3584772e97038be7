//! A row for each field. A test fails if a field has no row, or a row reaches another field.

use super::{Field, Kind, Presence, Record, Word, lens};
use crate::line::text::Keyword;
use crate::line::{ConveyorStation, Share, Side, Task};

const WALK_WORDS: &str = "walk* gehzeit* wegzeit* ruckweg* 歩行* 步行*";

impl Record for Task {
    const NOUN: &str = "a task";
    const FIELDS: &[Field<Self>] = &[
        Field {
            name: "id",
            title: "Id",
            header: "Task",
            words: "id task* no nr num number code op operation* element* activit* step job seq \
                    sequence ref reference item node process proses sl sr sno # n° vorgang* \
                    aufgabe* arbeitsgang* tache* tarea* tarefa* operac* operaz* actividad* \
                    atividade* attivita taak zadanie gorev* islem eleman* elemen operasi tugas \
                    aktivitas \
                    kegiatan операция* задача* 工序* 任务* 作業* 作业* 编号* 番号* 序号* 작업*",
            plural: "the task ids",
            kind: Kind::Text(lens!(id)),
            presence: Presence::Required,
            explanation: "A short id. Renaming it in the editor updates whatever refers to it.",
        },
        Field {
            name: "name",
            title: "Name",
            header: "Description",
            words: "descr* desc name title bezeichnung* beschreibung* benennung* libelle* \
                    designation* nom nombre nome omschrijving* opis nazwa aciklama* adi nama \
                    deskripsi описание* \
                    название* наименование* 名称* 名稱* 描述* 内容* 作業名* 설명* 작업명*",
            plural: "the task names",
            kind: Kind::Text(lens!(name)),
            presence: Presence::Column,
            explanation: "What the operator does; optional.",
        },
        Field {
            name: "times",
            title: "Time",
            header: "Time",
            words: "time times duration* dur sec secs seconds minutes sam smv ct zeit* dauer* \
                    temps duree* tiempo* duracion* tempo tempi duracao durata tijd* duur czas* \
                    cas sure* tid aika waktu durasi время* длительн* продолжит* 时间* 時間* 工时* \
                    工時* 工数* 시간*",
            plural: "the task times",
            kind: Kind::Times(lens!(times)),
            presence: Presence::Required,
            explanation: "The task's time for a model; 0, or nothing, if the model skips it. \
                          The editor adds models in its Models table.",
        },
        Field {
            name: "after",
            title: "After",
            header: "Predecessors",
            words: "predec* predes* preced* prede* preds pred prereq* previous prior depend* \
                    after requires follows ip vorganger* vorrang* anterior* anteced* antecess* \
                    prealable* voorganger* poprzed* predchud* onceki oncul* oncelik* foregaende \
                    pendahulu* предшеств* предыдущ* 紧前* 緊前* 前置* 先行* 前工程* 前作業* 前序* \
                    선행*",
            plural: "the precedence",
            kind: Kind::Ids(lens!(after)),
            presence: Presence::Always,
            explanation: "The ids of the tasks that must be done first, separated by commas.",
        },
        Field {
            name: "side",
            title: "Side",
            header: "Side",
            words: "side direction seite cote lado lato strona yon taraf sisi сторона 方位*",
            plural: "sides",
            kind: Kind::Word(Word {
                get: |task| (task.side != Side::Either).then(|| task.side.word()),
                set: |task, word| {
                    task.side = word.map_or(Ok(Side::Either), str::parse)?;
                    Ok(())
                },
                spellings: &[
                    (
                        "left",
                        "l lh links gauche izquierda esquerda sinistra sol kiri 左 左侧",
                    ),
                    (
                        "right",
                        "r rh rechts droite derecha direita destra sag kanan 右 右侧",
                    ),
                    (
                        "either",
                        "e any both b l/r r/l lh/rh left/right beide egal indifferent indiferente \
                         ambos ambas entrambi keduanya 两侧 任意",
                    ),
                ],
            }),
            presence: Presence::Column,
            explanation: "On a two-sided line: left, right, or empty for either.",
        },
        Field {
            name: "station",
            title: "Station",
            header: "Fixed station",
            words: "fix fixe* fixier* fest feste fester gesperrt fija fijo fixa fixo fissa fisso \
                    pinned lock locked verrouill* bloquead* vast vaste sabit tetap закреп* 固定* \
                    锁定* 고정*",
            plural: "fixed stations",
            kind: Kind::Count(lens!(station), "a station number"),
            presence: Presence::Column,
            explanation: "The number of the station to which the task is fixed; \
                          empty leaves it free.",
        },
        Field {
            name: "current",
            title: "Today",
            header: "Current station",
            words: "operator worker employee assembler assigned assignment affectation who person \
                    operario operador operateur operatore werker bediener pekerja isci оператор* \
                    作業者* 作业员* 操作员* 작업자*",
            plural: "the current plan",
            kind: Kind::Text(lens!(current)),
            presence: Presence::Optional,
            explanation: "The station or operator that does the task today, such as 3 or Anna. \
                          It does not fix the task there.",
        },
        Field {
            name: "walk",
            title: "Walk",
            header: "Walk",
            words: WALK_WORDS,
            plural: "walking times",
            kind: Kind::Time(lens!(walk)),
            presence: Presence::Optional,
            explanation: "The time to walk the length of line that the task takes up.",
        },
        Field {
            name: "unattended",
            title: "Machine",
            header: "Unattended",
            words: "machine* auto automatic* unattended mc cure curing maschine* maquina* macchina \
                    makine* mesin 機械* 自動*",
            plural: "machine times",
            kind: Kind::Time(lens!(unattended)),
            presence: Presence::Optional,
            explanation: "The time that a machine runs, or the piece cures, after the manual \
                          work. The operator is free.",
        },
        Field {
            name: "places",
            title: "Places",
            header: "Places",
            words: "places nests cavities",
            plural: "the machines' places",
            kind: Kind::Count(lens!(places), "a number of places"),
            presence: Presence::Optional,
            explanation: "How many pieces that machine or rack holds at once; empty for one.",
        },
        Field {
            name: "value",
            title: "Value",
            header: "Value class",
            words: "value va nva nnva wertschopf* valor valeur valore nilai 付加価値* 增值*",
            plural: "value classes",
            kind: Kind::Word(Word {
                get: |task| task.value.map(Keyword::word),
                set: |task, word| {
                    task.value = word.map(str::parse).transpose()?;
                    Ok(())
                },
                spellings: &[
                    (
                        "added",
                        "a va cva value valueadded valueadd valueadding wertschopfend 正味 增值",
                    ),
                    (
                        "necessary",
                        "n nnva nvan bnva bva enva rnva sva nbnva incidental required essential \
                         necessarynonvalueadded nonvalueaddednecessary nonvalueaddedbutnecessary \
                         necessarybutnonvalueadded businessvalueadded businessnonvalueadded \
                         semivalueadded notwendig 付随",
                    ),
                    (
                        "waste",
                        "w nva nonvalueadded nonvalueadd nonvalueadding nonvalue muda \
                         verschwendung ムダ 浪费",
                    ),
                ],
            }),
            presence: Presence::Optional,
            explanation: "added (VA), necessary (NNVA) or waste (NVA). It colours the yamazumi, \
                          and does not steer the search.",
        },
        Field {
            name: "readings",
            title: "Readings",
            header: "Readings",
            words: "obs observation* trial* reading* lap laps messung* lectura* observacion toma \
                    pengamatan",
            plural: "the readings",
            kind: Kind::Series(lens!(readings)),
            presence: Presence::Optional,
            explanation: "Stopwatch readings, separated by spaces. The editor sets the time to \
                          their mean × rating × (1 + allowance).",
        },
        Field {
            name: "rating",
            title: "Rating",
            header: "Rating",
            words: "rating valoracion penyesuaian leistungsgrad* 评比*",
            plural: "the ratings",
            kind: Kind::Share(lens!(rating), Share::percent(500)),
            presence: Presence::Optional,
            explanation: "The pace of the operator who was timed, such as 110%; empty for 100%.",
        },
        Field {
            name: "allowance",
            title: "Allowance",
            header: "Allowance",
            words: "allowance* pfd suplemento* kelonggaran zuschlag* 宽放*",
            plural: "the allowances",
            kind: Kind::Share(lens!(allowance), Share::ONE),
            presence: Presence::Optional,
            explanation: "What the standard time adds for rest and delays, such as 15%.",
        },
        Field {
            name: "deviation",
            title: "Std dev",
            header: "Standard deviation",
            words: "dev stdev* stddev* sd sigma σ deviation* standardabweichung* ecart_type* desv* \
                    sapma* 标准差* 標準偏差*",
            plural: "the deviations",
            kind: Kind::TimeOrTimes(lens!(deviation)),
            presence: Presence::Optional,
            explanation: "The standard deviation of the task's time. Empty takes the line's variation.",
        },
        Field {
            name: "tools",
            title: "Tools",
            header: "Tools",
            words: "equipment tool tools tooling werkzeug* herramienta* outil* 设备* 設備*",
            plural: "the tools",
            kind: Kind::Names(lens!(tools)),
            presence: Presence::Optional,
            explanation: "The machines or tools that the task needs at its station, separated \
                          by commas. A plan takes as few copies as it can.",
        },
        Field {
            name: "uses",
            title: "Uses",
            header: "Uses",
            words: "uses space floor_area* area_m* footprint ergo* strain rula reba ocra eaws energy kcal kg lifted \
                    platzbedarf* flache* espacio* superficie*",
            plural: "what the tasks use",
            kind: Kind::Amounts(lens!(uses)),
            presence: Presence::Optional,
            explanation: "What adds up at a station, as in space=2, strain=3. The line's limits \
                          hold it down.",
        },
        Field {
            name: "allowed_stations",
            title: "Allowed",
            header: "Allowed stations",
            words: "allowed permitted eligible zulassig* erlaubt* permitid*",
            plural: "allowed stations",
            kind: Kind::Counts(lens!(allowed_stations), "a station number"),
            presence: Presence::Optional,
            explanation: "The numbers of the stations to which the task may go, as in 1, 3-5; \
                          empty for any.",
        },
    ];
}

impl Record for ConveyorStation {
    const NOUN: &str = "a conveyor station";
    const FIELDS: &[Field<Self>] = &[
        Field {
            name: "name",
            title: "Station",
            header: "Station",
            words: "station* workstation* workplace workcent* work_cent* ws stn stasiun \
                    arbeitsplatz* puesto posto estacion* estacao poste stazion* postazion* \
                    istasyon* станция* 工位* 工作站* ステーション* สถานี* tram",
            plural: "the stations' names",
            kind: Kind::Text(lens!(name)),
            presence: Presence::Always,
            explanation: "A station of a moving conveyor, in flow order. \
                          Only line stoppage needs these.",
        },
        Field {
            name: "window",
            title: "Window",
            header: "Window",
            words: "window* fenster* fenetre* ventana* janela* finestra*",
            plural: "the windows",
            kind: Kind::Time(lens!(window)),
            presence: Presence::Required,
            explanation: "How long a unit takes to pass through: \
                          the station's length ÷ the belt's speed.",
        },
        Field {
            name: "walk",
            title: "Walk",
            header: "Walk",
            words: WALK_WORDS,
            plural: "the walks",
            kind: Kind::Time(lens!(walk)),
            presence: Presence::Always,
            explanation: "How long the worker takes to walk back to the next unit.",
        },
        Field {
            name: "times",
            title: "Time",
            header: "Time",
            words: super::TIMES.words,
            plural: "the stations' times",
            kind: Kind::Times(lens!(times)),
            presence: Presence::Required,
            explanation: "The station's work on a model.",
        },
    ];
}
