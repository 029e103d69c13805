# SPDX-License-Identifier: GPL-2.0
"""Static checks. Each is a function that returns its complaints."""
