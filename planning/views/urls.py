from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, URLResolver, include, path, register_converter

from planning.views.after_adoption import census, follow_up, handouts
from planning.views.common.converters import PlanConverter
from planning.views.editing import (
    bounds,
    class_totals,
    classes,
    classification,
    corrections,
    rates,
    sections,
    semesters,
    weights,
)
from planning.views.forecast import record as forecast
from planning.views.home import dashboard
from planning.views.merges import page as merging
from planning.views.merges import setting_aside
from planning.views.plans import adoptions, breakeven, choosing, ledger, reports, results, runs
from planning.views.review_list import classes as review_classes
from planning.views.review_list import departments, queue
from planning.views.site import accounts, history, institute, languages, operations, password_reset, sign_on
from planning.views.staff import teacher_files, teachers
from planning.views.upload import review, steps
from planning.views.what_ifs import scenarios, studies
from planning.views.what_ifs import sliders as what_if

register_converter(PlanConverter, "plan")

_of_a_semester = [
    path("", semesters.semester_page, name="semester"),
    path("settings/", semesters.settings_page, name="semester_settings"),
    path("classification/", classification.classification_page, name="classification"),
    path("delete/", semesters.delete_semester, name="delete_semester"),
    path("upload/", steps.upload_page, name="upload"),
    path("courses.csv", sections.download_courses, name="download_courses"),
    path("courses/ledger/", class_totals.courses_ledger, name="courses_ledger"),
    path("courses/new/", sections.edit_section, name="new_course"),
    path("courses/<int:course_id>/", sections.edit_section, name="edit_course"),
    path("courses/<int:course_id>/class/", classes.class_page, name="class_page"),
    path("courses/<int:course_id>/delete/", sections.delete_section, name="delete_course"),
    path("corrections/", corrections.corrections_page, name="corrections"),
    path("corrections.csv", corrections.download_corrections, name="download_corrections"),
    path("rates/", rates.rates_page, name="rates"),
    path("teachers/", teachers.teachers_page, name="teachers"),
    path("teachers/upload/", teacher_files.teachers_file, name="teachers_file"),
    path("merging/", merging.merging_page, name="merging"),
    path("merging/decide/", merging.decide, name="merge_decide"),
    path("merging/<int:course_id>/", merging.merge_class, name="merge_class"),
    path("forecast/", forecast.forecast_page, name="forecast"),
    path("forecast/upload/", forecast.upload_past_term, name="upload_past_term"),
    path("merging/wait/", setting_aside.wait_or_resume, name="merge_wait"),
    path("bounds/", bounds.bounds_page, name="bounds"),
    path("bounds/upload/", bounds.upload_bounds, name="upload_bounds"),
    path("bounds.csv", bounds.download_bounds, name="download_bounds"),
    path("run/", runs.start_run, name="start_run"),
    path("plans/", runs.plans, name="plans"),
    path("runs/", runs.run_list, name="runs"),
    path("review/", review_classes.review_page, name="review"),
    path("review/<int:course_id>/", review_classes.request_page, name="review_request"),
    path("review/requests/", queue.queue_page, name="review_queue"),
    path("review/decided/", queue.decisions_page, name="review_decisions"),
    path("review/departments/", departments.departments_page, name="review_departments"),
    path("adoptions/", adoptions.adoption_list, name="adoptions"),
    path("hand-outs/", handouts.handouts_page, name="handouts"),
    path("hand-outs/changes.csv", handouts.download_changes, name="download_changes"),
    path("hand-outs/changes.xlsx", handouts.download_changes_workbook, name="download_changes_workbook"),
    path("hand-outs/departments/", handouts.department_handouts, name="department_handouts"),
    path("hand-outs/teachers/", handouts.teacher_handouts, name="teacher_handouts"),
    path("hand-outs/ledger/", handouts.edition_ledger, name="edition_ledger"),
    path("hand-outs/amendment/", handouts.registrar_amendment, name="registrar_amendment"),
    path("census/", census.census_page, name="census"),
    path("census/close/", census.close_count, name="close_count"),
    path("census/reopen/", census.reopen_count, name="reopen_count"),
    path("census/payroll.csv", census.download_payroll, name="download_payroll"),
    path("census/payroll.xlsx", census.download_payroll_workbook, name="download_payroll_workbook"),
    path("census/account/", census.term_account, name="term_account"),
    path("today/", follow_up.today, name="today"),
    path("today/ledger/", follow_up.today_ledger, name="today_ledger"),
    path("today/keep/", follow_up.keep_plan, name="keep_plan"),
    path("today/plan-again/", follow_up.plan_again, name="plan_again"),
    path("report/", reports.semester_report, name="semester_report"),
    path("weights/", weights.weights_page, name="weights"),
    path("what-if/", what_if.what_if, name="what_if"),
    path("what-if/run/", scenarios.run_scenarios, name="run_scenarios"),
    path("what-if/new/", scenarios.edit_scenario, name="new_scenario"),
    path("what-if/<int:scenario_id>/", scenarios.edit_scenario, name="edit_scenario"),
    path("what-if/<int:scenario_id>/promote/", scenarios.promote_scenario, name="promote_scenario"),
    path("what-if/<int:scenario_id>/delete/", scenarios.delete_scenario, name="delete_scenario"),
    path("rules/", studies.cost_of_rules, name="cost_of_rules"),
    path("rules.xlsx", studies.download_cost_of_rules, name="download_cost_of_rules"),
    path("history/", history.history, name="history"),
]

_of_an_upload = [
    path("", steps.next_step, name="upload_next"),
    path("answer/", steps.answer, name="upload_answer"),
    path("match/", steps.match, name="upload_match"),
    path("rates/", steps.rates, name="upload_rates"),
    path("teachers/", teachers.upload_teachers, name="upload_teachers"),
    path("teachers/upload/", teacher_files.upload_teachers_file, name="upload_teachers_file"),
    path("mapping.json", steps.download_mapping, name="upload_mapping"),
    path("discard/", steps.discard, name="upload_discard"),
    path("review/", review.review, name="upload_review"),
    path("problems.csv", review.download_problems, name="upload_problems"),
    path("confirm/", review.confirm, name="upload_confirm"),
]

_of_a_plan = [
    path("", results.plan_panel, name="plan"),
    path("plan.csv", results.download_plan, name="download_plan"),
    path("plan.xlsx", reports.download_workbook, name="download_workbook"),
    path("break-even/", breakeven.break_even, name="break_even"),
    path("ledger/", ledger.plan_ledger, name="ledger"),
    path("report/", reports.report_page, name="report"),
    path("adopt/", adoptions.adopt, name="adopt"),
]

_of_a_run: list[URLPattern | URLResolver] = [
    path("", runs.run_page, name="run"),
    path("cancel/", runs.cancel_run, name="cancel_run"),
    path("count/", runs.recount, name="recount"),
    path("choose/", choosing.ways_to_choose, name="ways_to_choose"),
    path("compare/", choosing.compare_plans, name="compare_plans"),
    path("own/", choosing.own_plan, name="own_plan"),
    path("sliders/", what_if.sliders, name="sliders"),
    path("plans/<plan:sessions>/", include(_of_a_plan)),
]

urlpatterns = [
    path("", dashboard.dashboard, name="dashboard"),
    path("setup/<slug:token>/", accounts.setup, name="setup"),
    path("login/", accounts.Login.as_view(), name="login"),
    path("login/sso/", sign_on.start, name="sign_on"),
    path("login/sso/done/", sign_on.done, name="sign_on_done"),
    path("language/", languages.set_language, name="set_language"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", accounts.ChangePassword.as_view(), name="password_change"),
    path("password/address/", password_reset.change_address, name="email_change"),
    path("password/forgotten/", password_reset.ask_for_link, name="password_reset"),
    path("password/new/<uidb64>/<token>/", password_reset.SetPassword.as_view(), name="password_reset_confirm"),
    path("example/add/", dashboard.add_example, name="add_example"),
    path("example/remove/", dashboard.remove_example, name="remove_example"),
    path("teachers.csv", teachers.download_teachers, name="download_teachers"),
    path("template.csv", sections.download_template, name="download_template"),
    path("upload/", steps.upload_page, name="upload"),
    path("uploads/<uuid:draft_id>/", include(_of_an_upload)),
    path("semesters/new/", semesters.new_semester, name="new_semester"),
    path("semesters/<int:semester_id>/", include(_of_a_semester)),
    path("across/", studies.across_semesters, name="across_semesters"),
    path("across.xlsx", studies.download_across_semesters, name="download_across_semesters"),
    path("runs/progress/", runs.progress, name="progress"),
    path("runs/<int:run_id>/", include(_of_a_run)),
    path("history/", history.history, name="history"),
    path("institute/", institute.institute_page, name="institute"),
    path("status/", operations.status_page, name="status"),
    path("healthz", operations.healthz, name="healthz"),
]
