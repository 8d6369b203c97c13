"""The review list: what is proposed for each small class, and what another wish would cost."""
