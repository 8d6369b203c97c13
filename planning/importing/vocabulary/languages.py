"""The usual headers in Spanish, Portuguese, French, German, Turkish, Arabic, Chinese and Korean, in that order.

Case, accents, spaces and punctuation do not count. Turkish has an i without a dot, so such words are given both ways.
"""

from planning.domain.common.fields import Field

_TITLES = (
    "nombre de la asignatura|nombre asignatura|nombre del curso|título|curso",
    "disciplina|nome da disciplina|nome|componente curricular|unidade curricular",
    "intitulé|intitulé du cours|cours|titre|libellé|matière",
    "titel|veranstaltung|lehrveranstaltung|veranstaltungstitel|kurs|modul",
    "ders adı|ders adi|dersin adı|dersin adi|ders",
    "اسم المقرر|المقرر|اسم المادة|المادة|اسم المساق",
    "课程名称|课程名|课程|課程名稱|科目名稱",
    "교과목명|과목명|강좌명|강의명",
)
_HEADERS: dict[str, tuple[str, ...]] = {
    Field.NAME: _TITLES,
    Field.TEACHER: (
        "profesora|profesores|docentes|catedrático|maestro",
        "professores|ministrante",
        "enseignant|enseignants|enseignante|professeur|intervenant",
        "dozent|dozentin|dozent in|dozierende|lehrende|lehrperson",
        "öğretim üyesi|öğretim elemanı|öğretim elemani|öğretim görevlisi",
        "المدرس|المحاضر|الأستاذ|اسم المدرس|اسم المحاضر|أستاذ المقرر|عضو هيئة التدريس",
        "教师|任课教师|授课教师|教师姓名|主讲教师|教師|授課教師",
        "교수|담당교수|교수명|교강사|담당교원",
    ),
    Field.UNITS: (
        "crédito|número de créditos|unidades|créditos ects",
        "número de crédito",
        "crédits ects|nombre de crédits",
        "leistungspunkte|kreditpunkte|lp|ects punkte",
        "kredi|kredisi|akts|ders kredisi",
        "الساعات المعتمدة|ساعات معتمدة|عدد الساعات|الساعات|الوحدات|عدد الوحدات",
        "学分|学分数|學分|學分數",
        "학점|학점수",
    ),
    Field.STUDENTS: (
        "estudiantes|inscriptos|alumnos inscritos|alumnos matriculados|número de alumnos|número de estudiantes",
        "alunos|alunos matriculados|número de alunos|matrículas|vagas ocupadas|estudantes",
        "inscrits|effectif|effectifs|étudiants|étudiants inscrits|nombre d'inscrits|nombre d'étudiants|nb inscrits",
        "teilnehmer|teilnehmende|teilnehmerzahl|anzahl teilnehmer|studierende|anmeldungen|angemeldet|belegt",
        "öğrenci sayısı|öğrenci sayisi|kayıtlı|kayitli|kayıtlı öğrenci|kayitli öğrenci|kayıtlı öğrenci sayısı|mevcut",
        "عدد الطلاب|الطلاب|عدد الطلبة|المسجلين|المسجلون|عدد المسجلين",
        "选课人数|已选人数|学生人数|人数|已选|選課人數|修課人數|已選人數",
        "수강인원|신청인원|수강신청인원|수강생수|학생수|수강자수",
    ),
    Field.CAPACITY: (
        "plazas|capacidad|cupo máximo|plazas ofertadas",
        "vagas|capacidade|vagas ofertadas|vagas oferecidas",
        "capacité|places|effectif maximum|nombre de places",
        "kapazität|plätze|max teilnehmer|maximale teilnehmerzahl",
        "kontenjan|kapasite",
        "السعة|الحد الأقصى|الطاقة الاستيعابية|عدد المقاعد",
        "容量|课容量|课程容量|限选人数|人数上限|人數上限",
        "정원|수강정원|제한인원|수강제한인원",
    ),
    Field.SECTION: (
        "id sección",
        "id turma",
        "",
        "",
        "",
        "الرقم المرجعي",
        "教学班号|选课课号|流水號",
        "강좌번호|수강번호",
    ),
    Field.CODE: (
        "código|clave|código asignatura|código de asignatura|código del curso",
        "código da disciplina|código disciplina|cod disciplina",
        "code du cours|code cours|sigle|code ue",
        "veranstaltungsnummer|kursnummer|modulnummer|lv nummer|lv nr",
        "ders kodu|dersin kodu",
        "رمز المقرر|رقم المقرر|رمز المادة|رقم المادة",
        "课程代码|课程号|课程编号|課程代碼|課號",
        "학수번호|교과목번호|과목코드|교과목코드",
    ),
    Field.TERM: (
        "periodo académico|ciclo lectivo",
        "período letivo|semestre letivo",
        "",
        "",
        "dönem|akademik dönem",
        "الفصل الدراسي",
        "学期|学年学期|开课学期|學期",
        "학기|개설학기",
    ),
    Field.DEPARTMENT: (
        "facultad|escuela",
        "faculdade",
        "département|faculté|ufr",
        "fachbereich|institut|fakultät",
        "bölüm|fakülte",
        "القسم|الكلية",
        "开课院系|开课单位|开课学院|院系|開課系所",
        "개설학과|학과",
    ),
    Field.STATUS: ("estado", "situação", "statut|état", "", "durum", "الحالة", "状态|狀態", "상태|개설상태"),
    Field.FEE: ("arancel|precio", "mensalidade|propina", "frais|tarif", "gebühr", "ücret", "الرسوم", "学费", "수강료"),
    Field.DAYS: ("", "dia da semana", "jour|jours", "tag|wochentag", "gün", "الأيام|اليوم", "星期", "요일"),
    Field.TIME: ("hora inicio", "", "horaire|heure", "zeit|uhrzeit", "saat", "الوقت", "上课时间|时间", "강의시간|시간"),
    Field.ROOM: ("salón", "", "salle", "raum", "derslik", "القاعة", "教室|上课地点", "강의실"),
}
_CLUES: dict[str, tuple[str, ...]] = {
    "title": _TITLES,
    "section_number": (
        "grupo|paralelo|comisión",
        "turma",
        "groupe",
        "gruppe",
        "şube",
        "الشعبة|رقم الشعبة",
        "课序号",
        "분반",
    ),
    "seats_left": (
        "libres|plazas libres|cupos disponibles",
        "vagas restantes|vagas disponíveis|vagas livres",
        "places restantes|places disponibles|places libres",
        "freie plätze|frei",
        "kalan|kalan kontenjan|boş kontenjan",
        "المتبقي|المقاعد المتبقية|المقاعد المتاحة",
        "余量|课余量|剩余名额",
        "여석|잔여석",
    ),
}


def in_other_languages(key: str) -> list[str]:
    """The headers for a field, or for a clue of `headers`."""
    return [name for names in (_HEADERS | _CLUES).get(key, ()) for name in names.split("|") if name]
