! GETREC, PUTREC and ABORT for a host with gfortran, in place of the machine's library.
! The command is `assembler SOURCE OBJECT`. The listing goes to standard output, with its carriage control.
! Unit 1 is lines of text, unit 2 is a temporary file, and unit 3 is the records end to end, as on a paper tape.

! Opens the files, on its first call.
subroutine open_files
  use iso_fortran_env, only: error_unit
  implicit none
  logical, save :: opened = .false.
  character(4096) :: source, object, message
  integer :: status
  if (opened) return
  opened = .true.
  status = 1
  message = 'Usage: assembler SOURCE OBJECT'
  if (command_argument_count() == 2) then
    call get_command_argument(1, source)
    call get_command_argument(2, object)
    open (1, file=source, status='old', action='read', iostat=status, iomsg=message)
  end if
  if (status == 0) open (3, file=object, access='stream', status='replace', iostat=status, iomsg=message)
  if (status /= 0) then
    write (error_unit, '(A)') trim(message)
    stop 2, quiet=.true.
  end if
  open (2, status='scratch', form='unformatted')
end subroutine

subroutine getrec(unit, words, nbytes, status)
  implicit none
  integer :: unit, words(128), nbytes, status, outcome, i
  character(256) :: text
  logical, save :: ended = .false.
  call open_files
  status = 1
  if (unit == 2) then
    read (2) nbytes, words
    return
  end if
  nbytes = 0
  if (.not. ended) then
    read (1, '(A)', advance='no', size=nbytes, iostat=outcome) text
    ! The rest of a longer line is lost.
    if (outcome == 0) read (1, '(A)', iostat=outcome)
    ended = outcome /= 0 .and. .not. is_iostat_eor(outcome)
  end if
  if (ended .and. nbytes == 0) status = 2
  words = [(256*ichar(text(i:i)) + ichar(text(i + 1:i + 1)), i=1, 255, 2)]
end subroutine

subroutine putrec(unit, words, nbytes, status)
  implicit none
  integer :: unit, words(*), nbytes, status, i
  character(256) :: text
  do i = 1, nbytes
    text(i:i) = char(ibits(words((i + 1)/2), 8*mod(i, 2), 8))
  end do
  if (unit == 2) write (2) nbytes, words(:128)
  if (unit == 3) write (3) text(:nbytes)
  if (unit == 6) write (6, '(A)') text(:nbytes)
  status = 1
end subroutine

! Leaves no object behind. gfortran has an ABORT of its own, which dumps core, so this takes that one's symbol.
subroutine fail() bind(c, name='_gfortran_abort')
  close (3, status='delete')
  stop 4, quiet=.true.
end subroutine
