"""A synthetic listing with levels and contracts."""

from planning.models import Semester
from planning.services.policy.classification import NewClassification, save_classification

LISTING = b"""Course,Code,Level,Contract,Teacher,Department,Units,Students,Capacity,TD,CC,Sessions,Fee,Wage
KIT-10-A,KIT-10,Undergraduate,,Ana,Crafts,3,12,30,1,1,8,100,10
KIT-10-B,KIT-10,Undergraduate,Salaried,Ben,Crafts,3,2,30,1,1,6,100,20
KIT-10-C,KIT-10,Undergraduate,Per session,Ben,Crafts,3,1,30,1,1,6,100,20
MOS-500-A,MOS-500,Graduate,,Cem,Arts,2,7,10,2,2,8,100,30
MOS-510-A,MOS-510,Graduate,,Cem,Arts,2,4,10,2,2,7,100,30
HON-20-A,HON-20,Honours,,Dev,Arts,1,3,10,2,3,7,100,10
"""


def reclassified(user, semester, scheme, successors=None, rates=None):
    save_classification(semester=semester, proposal=NewClassification(scheme, successors or {}, rates or {}), user=user)
    return Semester.objects.get(pk=semester.pk)
