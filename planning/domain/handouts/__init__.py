"""What an adopted plan tells the registrar, each department and each teacher."""
