"""What the sliders of ρ, δ and Cₜ offer and show. Nothing here needs Streamlit or a server."""
