import gc
import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cvpweb.settings")

application = get_wsgi_application()

# The first visitor should not wait for the views to be imported.
import_module("cvpweb.urls")
# Without these, collections that walk every imported module stall one page in a few, and slow large imports.
gc.freeze()
gc.set_threshold(20_000)

# Runs left waiting by an earlier process are picked up without anyone opening a page.
import_module("planning.services.queue.dispatch").wake()
