using Spectre.Console;

namespace ActorStack.Cli.Crawling;

/// <summary>A bar and a text that are redrawn in place on the terminal's last line.</summary>
internal sealed class LiveLine
{
    private const string EraseLine = "\r\e[2K";
    private const int BarWidth = 16;

    private readonly IAnsiConsole _console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });

    private LiveLine()
    {
    }

    /// <summary>Null unless standard error is a terminal that can redraw.</summary>
    public static LiveLine? OnTerminal() => Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? null : new();

    public void Show(double fraction, string text)
    {
        var filled = (int)(Math.Clamp(fraction, 0, 1) * BarWidth);
        var room = Math.Max(0, _console.Profile.Width - BarWidth - 2);
        Clear();
        _console.Markup(
            $"[green]{new string('━', filled)}[/][grey]{new string('─', BarWidth - filled)}[/] {text[..Math.Min(text.Length, room)].EscapeMarkup()}");
    }

    public void Clear() => _console.Profile.Out.Writer.Write(EraseLine);
}
