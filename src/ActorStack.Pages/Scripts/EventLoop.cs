using System.Threading.Channels;
using Jint.Native;

namespace ActorStack.Pages.Scripts;

/// <summary>
/// The tasks and timers of a page, on a virtual clock. The clock stands still while anything is loading, so a slow or paced host never
/// makes a script time out, and then jumps from timer to timer.
/// </summary>
internal sealed class EventLoop(Tab tab)
{
    /// <summary>Each reading moves the clock a little, so that a loop that waits for it ends.</summary>
    private const double Tick = 0.005;

    /// <summary>As in HTML, timers that keep setting timers get a least delay. Tasks get it too, or they could stop the clock.</summary>
    private const int FreeTimerNesting = 5, FreeTaskNesting = 1000, NestedDelay = 4;

    private readonly PriorityQueue<Job, (double Due, long Order)> _jobs = new();
    private readonly Channel<Job> _arrived = Channel.CreateUnbounded<Job>();
    private double _clock, _drift, _horizon = tab.Options.TimerHorizon.TotalMilliseconds;
    private long _order, _turns, _paintedAt = -1;
    private int _loads, _nesting;

    /// <summary>Milliseconds since the page was opened.</summary>
    public double Now => _clock + (_drift += Tick);

    public Job Post(ScriptWindow window, Action work) => Add(window, work, _nesting > FreeTaskNesting ? NestedDelay : 0);

    public Job SetTimer(ScriptWindow window, Action work, double delay) =>
        Add(window, work, Math.Max(double.IsFinite(delay) ? delay : 0, _nesting > FreeTimerNesting ? NestedDelay : 0));

    /// <summary>Runs a task with the result of a load, and keeps the page from being done until then.</summary>
    public void After<T>(ScriptWindow window, Task<T> load, Action<T> work)
    {
        _loads++;
        var job = new Job(window, () => work(load.GetAwaiter().GetResult()), 0);
        load.ContinueWith(_ => _arrived.Writer.TryWrite(job), TaskScheduler.Default);
    }

    /// <summary>Gives timers their whole horizon again, after somebody has acted on the page.</summary>
    public void ExtendHorizon() => (_horizon, _paintedAt) = (_clock + tab.Options.TimerHorizon.TotalMilliseconds, -1);

    /// <summary>Runs one task, after waiting for it if need be. False means that the page has nothing more to do soon.</summary>
    public bool Turn()
    {
        tab.Budget.Check();
        while (_jobs.TryPeek(out var dead, out _) && (dead.IsCancelled || dead.Window.IsClosed))
        {
            _jobs.Dequeue();
        }

        var due = _jobs.TryPeek(out _, out var next) ? next.Due : double.PositiveInfinity;
        if (due > _clock && _loads == 0 && _paintedAt != _turns)
        {
            _paintedAt = _turns;
            tab.Windows.Where(window => window.BeforeTimePasses is not null).ToList()
                .ForEach(window => window.Invoke(window.BeforeTimePasses!, JsValue.Undefined));
            return true;
        }

        Job job;
        if (due > _clock && _loads > 0)
        {
            job = tab.Budget.Wait(_arrived.Reader.ReadAsync(tab.Page.Cancellation).AsTask());
            _loads--;
        }
        else if (due <= _horizon)
        {
            (job, _clock) = (_jobs.Dequeue(), Math.Max(_clock, due));
        }
        else
        {
            return false;
        }

        (_nesting, _turns) = (job.Nesting, _turns + 1);
        job.Window.RunTask(job.Work);
        return true;
    }

    private Job Add(ScriptWindow window, Action work, double delay)
    {
        var job = new Job(window, work, _nesting + 1);
        _jobs.Enqueue(job, (_clock + delay, _order++));
        return job;
    }

    internal sealed record Job(ScriptWindow Window, Action Work, int Nesting)
    {
        public bool IsCancelled { get; set; }
    }
}
